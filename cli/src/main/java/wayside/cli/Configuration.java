package wayside.cli;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import wayside.testbed.text.Spelling;

/**
 * Gathers a node's options from a file, the environment and the command line. Add them in that
 * order: for each option, the last source that has it gives all its values.
 */
final class Configuration {
  static final String FILE_VARIABLE = "WAYSIDE_CONFIG";

  private static final String PREFIX = "WAYSIDE_";
  private static final Set<String> NOT_OPTIONS = Set.of(FILE_VARIABLE, "WAYSIDE_LOG_LEVEL");

  private final Map<String, OptionSpec> options = new TreeMap<>();
  private final Map<String, List<String>> arguments = new LinkedHashMap<>();

  Configuration() {
    parser(new NodeOptions())
        .getCommandSpec()
        .options()
        .forEach(o -> options.put(o.longestName(), o));
  }

  void addFile(List<Setting> settings) {
    Set<String> seen = new HashSet<>();
    for (Setting setting : settings) {
      OptionSpec option = options.get(setting.option());
      if (option == null) {
        String hint =
            meant(setting).map(name -> "; did you mean '" + name.substring(2) + "'?").orElse("");
        throw setting.wrong("unknown setting '" + setting.name() + "'" + hint);
      }
      if (!seen.add(setting.option())) {
        throw setting.wrong("'" + setting.name() + "' is set twice");
      }
      add(setting, option, setting.values());
    }
  }

  /** An empty variable counts as not set. */
  void addVariables(Map<String, String> environment) {
    new TreeMap<>(environment)
        .forEach(
            (variable, value) -> {
              if (variable.startsWith(PREFIX)
                  && !NOT_OPTIONS.contains(variable)
                  && !value.isBlank()) {
                addVariable(variable, value.strip());
              }
            });
  }

  void addCommandLine(ParseResult given) {
    for (OptionSpec option : given.matchedOptions()) {
      if (options.containsKey(option.longestName())) {
        List<String> values = option.originalStringValues();
        arguments.put(
            option.longestName(),
            values.isEmpty() ? List.of(option.longestName()) : argumentsOf(option, values));
      }
    }
  }

  NodeOptions options() {
    NodeOptions merged = new NodeOptions();
    parser(merged)
        .parseArgs(arguments.values().stream().flatMap(List::stream).toArray(String[]::new));
    return merged;
  }

  private void addVariable(String variable, String value) {
    Setting setting = new Setting(variable.substring(PREFIX.length()), List.of(value), variable);
    OptionSpec option = options.get(setting.option());
    if (option == null) {
      String hint =
          meant(setting).map(name -> "; did you mean " + variableOf(name) + "?").orElse("");
      throw setting.wrong("unknown setting" + hint);
    }
    add(setting, option, option.isMultiValue() ? split(value) : setting.values());
  }

  private void add(Setting setting, OptionSpec option, List<String> values) {
    // A position may be written as a list of two numbers.
    boolean pair =
        !option.isMultiValue() && option.paramLabel().contains(",") && values.size() == 2;
    if (!option.isMultiValue() && !pair && values.size() != 1) {
      throw setting.wrong("'" + setting.name() + "' takes one value");
    }
    List<String> own = argumentsOf(option, pair ? List.of(String.join(",", values)) : values);
    try {
      parser(new NodeOptions()).parseArgs(own.toArray(String[]::new));
    } catch (ParameterException e) {
      throw setting.wrong(ErrorReporter.describeUsage(e));
    }
    arguments.put(option.longestName(), own);
  }

  private Optional<String> meant(Setting setting) {
    return Spelling.meant(setting.option(), options.keySet());
  }

  private static List<String> argumentsOf(OptionSpec option, List<String> values) {
    return values.stream().map(value -> option.longestName() + "=" + value).toList();
  }

  private static List<String> split(String values) {
    return List.of(values.split("[,\\s]+"));
  }

  private static String variableOf(String option) {
    return PREFIX + option.substring(2).toUpperCase(Locale.ROOT).replace('-', '_');
  }

  private static CommandLine parser(NodeOptions target) {
    return Wayside.configured(new CommandLine(target));
  }
}
