package wayside.testbed.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Small experiments, written out by hand. */
final class Experiments {
  static final Measure HITS = new Measure("hit_ratio", "Hit ratio", "", true);
  static final Measure MESH = new Measure("mesh_bytes", "Mesh traffic", "bytes", false);

  private Experiments() {}

  static ExperimentResult of(List<Run> runs) {
    return new ExperimentResult(
        "trial",
        "A trial.",
        "simulated",
        "1.2.3",
        "cache: 1KB\n",
        List.of(HITS, MESH),
        runs,
        Experiments::magnitude);
  }

  /** One run for each setting. */
  static ExperimentResult over(String... settings) {
    return of(Stream.of(settings).map(setting -> run(setting, 1, 0.5, 100)).toList());
  }

  /** A setting is written as {@code "zone cache=1KB policy=lru"}. */
  static Run run(String setting, long seed, double hits, double meshBytes) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String part : setting.split(" ", -1)) {
      String[] pair = part.split("=", 2);
      values.put(pair.length == 1 ? "scheme" : pair[0], pair[pair.length - 1]);
    }
    return new Run(values, seed, Map.of(HITS.key(), hits, MESH.key(), meshBytes));
  }

  static double magnitude(String value) {
    return value.matches("-?[\\d.]+(KB)?")
        ? Double.parseDouble(value.replace("KB", "")) * (value.endsWith("KB") ? 1024 : 1)
        : Double.NaN;
  }
}
