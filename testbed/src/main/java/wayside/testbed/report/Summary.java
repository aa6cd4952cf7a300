package wayside.testbed.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The replications of one setting, taken together. */
public final class Summary {
  private final List<Run> runs;
  private final Map<String, Estimate> estimates = new LinkedHashMap<>();

  private Summary(List<Run> runs, List<Measure> measures) {
    this.runs = runs;
    for (Measure measure : measures) {
      estimates.put(
          measure.key(), Estimate.of(runs.stream().mapToDouble(r -> r.value(measure)).toArray()));
    }
  }

  /** One for each setting, in the order of their first runs. */
  public static List<Summary> of(ExperimentResult experiment) {
    Map<Map<String, String>, List<Run>> bySetting = new LinkedHashMap<>();
    for (Run run : experiment.runs()) {
      bySetting.computeIfAbsent(run.setting(), unused -> new ArrayList<>()).add(run);
    }
    return bySetting.values().stream()
        .map(runs -> new Summary(runs, experiment.measures()))
        .toList();
  }

  public Map<String, String> setting() {
    return runs.get(0).setting();
  }

  int replications() {
    return runs.size();
  }

  public Estimate estimate(Measure measure) {
    Estimate estimate = estimates.get(measure.key());
    if (estimate == null) {
      throw new IllegalArgumentException("the experiment does not measure " + measure.key());
    }
    return estimate;
  }

  /** Empty where the key is not part of this setting. */
  String value(String key) {
    return setting().getOrDefault(key, "");
  }

  List<String> values(List<String> keys) {
    return keys.stream().map(this::value).toList();
  }
}
