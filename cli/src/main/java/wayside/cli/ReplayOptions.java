package wayside.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import wayside.core.eviction.Policies;
import wayside.testbed.replay.CacheScore;
import wayside.testbed.replay.Replay;
import wayside.testbed.replay.Setup;
import wayside.workload.trace.TraceFile;

/** A mixin for {@code sim --trace}, which plays a trace against single caches. */
final class ReplayOptions extends CommandPart {
  private static final int RATIO_DECIMALS = 6;

  @Mixin private TraceOptions trace;

  @Option(
      names = "--policy",
      paramLabel = "NAME",
      split = ",",
      defaultValue = "lru",
      converter = PolicyName.class,
      completionCandidates = PolicyName.class,
      description = "The policies to compare on the trace: ${COMPLETION-CANDIDATES}.")
  private List<String> policies;

  @Option(
      names = "--cache",
      paramLabel = "SIZE",
      split = ",",
      converter = SizeConverter.class,
      description = "The cache sizes at which to compare them.")
  private @Nullable List<Long> capacities;

  @Option(
      names = "--ttl",
      paramLabel = "DURATION",
      description = {"How long a copy is fresh, on the trace's clock.", "  Default: for ever"})
  private @Nullable Duration ttl;

  /** Plays the trace, and gives a row for each policy and size. */
  List<Row> replay() {
    TraceFile file = trace.file().orElseThrow(() -> wrong("give --trace FILE"));
    if (capacities == null || capacities.isEmpty()) {
      throw wrong("give --cache SIZE, such as --cache 1MB,10MB");
    }
    List<Setup> setups = new ArrayList<>();
    for (String policy : policies) {
      capacities.forEach(bytes -> setups.add(new Setup(policy, bytes, ttl)));
    }
    Replay.Result result;
    try (Progress progress = Progress.start("sim", 100, err())) {
      result = Replay.run(file, setups, share -> progress.update(Math.round(100 * share)));
    }
    trace.warn(result.warnings());
    return result.scores().stream().map(score -> row(score, result.skipped())).toList();
  }

  private static Row row(CacheScore score, long skipped) {
    return new Row()
        .with("policy", score.setup().policy())
        .with("cache_bytes", score.setup().capacityBytes())
        .with("requests", score.requests())
        .with("hits", score.hits())
        .with("hit_ratio", score.hitRatio(), RATIO_DECIMALS)
        .with("byte_hit_ratio", score.byteHitRatio(), RATIO_DECIMALS)
        .with("skipped", skipped);
  }

  static final class PolicyName implements ITypeConverter<String>, Iterable<String> {
    @Override
    public String convert(String text) {
      String name = text.strip().toLowerCase(Locale.ROOT);
      Policies.requireAny(name);
      return name;
    }

    @Override
    public Iterator<String> iterator() {
      return Policies.allNames().iterator();
    }
  }
}
