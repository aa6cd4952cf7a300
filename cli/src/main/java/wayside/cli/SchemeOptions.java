package wayside.cli;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import wayside.core.eviction.Policies;
import wayside.core.prediction.Predictors;
import wayside.core.station.Parameter;
import wayside.core.station.Tuning;
import wayside.node.NodeSettings;
import wayside.testbed.text.Spelling;
import wayside.testbed.text.Units;

/** A mixin with what an experiment varies besides the scheme: constants, predictor and policy. */
final class SchemeOptions {
  @Option(
      names = "--policy",
      paramLabel = "NAME",
      converter = PolicyName.class,
      completionCandidates = PolicyName.class,
      description =
          "What leaves memory first: ${COMPLETION-CANDIDATES}. By default that of the scheme's"
              + " paper, or else "
              + NodeSettings.DEFAULT_POLICY
              + ".")
  private @Nullable String policy;

  @Option(
      names = "--predictor",
      paramLabel = "NAME",
      converter = PredictorName.class,
      completionCandidates = PredictorName.class,
      description =
          "How a scheme that sends documents ahead foresees a client's next node:"
              + " ${COMPLETION-CANDIDATES}. By default the scheme's own.")
  private @Nullable String predictor;

  @Option(
      names = "--tune",
      paramLabel = "NAME=VALUE",
      converter = Change.Converter.class,
      description =
          "Changes a constant of the scheme, such as radius=2, query-deadline=500ms or"
              + " push-rate=256KB. Repeatable; docs/schemes.md lists them.")
  private @Nullable List<Change> changes;

  NodeSettings applyTo(NodeSettings settings) {
    Tuning tuning = Tuning.STANDARD;
    for (Change change : changes == null ? List.<Change>of() : changes) {
      tuning = tuning.with(change.parameter(), change.value());
    }
    if (policy != null) {
      settings.policy(policy);
    }
    return settings.predictor(predictor).tuning(tuning);
  }

  static final class PolicyName implements ITypeConverter<String>, Iterable<String> {
    @Override
    public String convert(String text) {
      String name = text.toLowerCase(Locale.ROOT);
      Policies.requireKnown(name);
      return name;
    }

    @Override
    public Iterator<String> iterator() {
      return Policies.names().iterator();
    }
  }

  static final class PredictorName implements ITypeConverter<String>, Iterable<String> {
    @Override
    public String convert(String text) {
      String name = text.toLowerCase(Locale.ROOT);
      Predictors.requireKnown(name);
      return name;
    }

    @Override
    public Iterator<String> iterator() {
      return Predictors.names().iterator();
    }
  }

  record Change(Parameter parameter, double value) {
    static final class Converter implements ITypeConverter<Change> {
      @Override
      public Change convert(String text) {
        String[] parts = text.split("=", 2);
        if (parts.length < 2) {
          throw new IllegalArgumentException("'" + text + "' is not NAME=VALUE");
        }
        Parameter parameter = named(parts[0].strip().toLowerCase(Locale.ROOT).replace('_', '-'));
        return new Change(parameter, Units.constant(parameter, parts[1].strip()));
      }

      private static Parameter named(String key) {
        List<String> keys = new ArrayList<>();
        for (Parameter parameter : Parameter.values()) {
          if (parameter.key().equals(key)) {
            return parameter;
          }
          keys.add(parameter.key());
        }
        String hint =
            Spelling.meant(key, keys)
                .map(meant -> "did you mean " + meant + "?")
                .orElse("docs/schemes.md lists them");
        throw new IllegalArgumentException("unknown constant '" + key + "'; " + hint);
      }
    }
  }
}
