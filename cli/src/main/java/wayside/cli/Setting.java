package wayside.cli;

import java.util.List;
import java.util.Locale;

/**
 * An option's values from somewhere other than the command line.
 *
 * @param place for error messages: a file and line, or a variable's name
 */
record Setting(String name, List<String> values, String place) {
  /** The option that it stands for, however its name is spelt. */
  String option() {
    return "--" + name.toLowerCase(Locale.ROOT).replace('_', '-').replaceFirst("^--", "");
  }

  IllegalArgumentException wrong(String reason) {
    return new IllegalArgumentException(place + ": " + reason);
  }
}
