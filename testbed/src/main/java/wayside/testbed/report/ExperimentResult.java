package wayside.testbed.report;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A scenario and what came of it. Tables and legends follow the order of the runs.
 *
 * @param mode how it was run, such as {@code simulated} or {@code live}
 * @param scenarioText the scenario with every default filled in
 * @param magnitude a setting's value as a number for an axis, or NaN if it is a word
 */
public record ExperimentResult(
    String name,
    String description,
    String mode,
    String version,
    String scenarioText,
    List<Measure> measures,
    List<Run> runs,
    ToDoubleFunction<String> magnitude) {
  public ExperimentResult {
    measures = List.copyOf(measures);
    runs = List.copyOf(runs);
  }

  /** The keys of the runs' settings, in order. */
  List<String> keys() {
    return runs.stream().flatMap(run -> run.setting().keySet().stream()).distinct().toList();
  }
}
