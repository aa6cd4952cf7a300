package wayside.node.metrics;

import java.util.Locale;

/** Where an answer came from. */
public enum AnswerSource {
  LOCAL,
  PEER,
  ORIGIN;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
