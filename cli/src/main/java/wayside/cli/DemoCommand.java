package wayside.cli;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import wayside.load.LoadReport;
import wayside.load.Pace;
import wayside.origin.OriginSettings;
import wayside.testbed.live.Trial;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.catalogue.Lifetimes;
import wayside.workload.movement.Movement;
import wayside.workload.movement.MovementModel;
import wayside.workload.movement.Stations;
import wayside.workload.traffic.Traffic;
import wayside.workload.traffic.ZipfTraffic;

@Command(
    name = "demo",
    description = {
      "Compare two schemes on a mesh of seven real nodes.",
      "",
      "Starts an origin and seven nodes on free ports of this machine, moves clients between them"
          + " and verifies every body: once with each node on its own (simple), and once with the"
          + " nodes cooperating (fuzzy). The exit status is 1 if any request fails, or if clients,"
          + " nodes and origin disagree on a count. Then, unless --json is given, a viewer crosses six"
          + " nodes with and without sending ahead.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  wayside demo",
      "  wayside demo --trace access.log.gz --json",
      "  wayside demo --keep"
    },
    defaultValueProvider = DemoCommand.Defaults.class)
final class DemoCommand extends CommandPart implements Callable<Integer> {
  private static final Stations CELLS = Stations.hexagonal(7, 100);
  private static final List<String> SCHEMES = List.of("simple", "fuzzy");
  private static final int WARM_UP_REQUESTS = 1_500;

  @Option(
      names = "--keep",
      description =
          "Keep clients moving through the fuzzy mesh, and print its dashboard's address.")
  private boolean keep;

  @Option(
      names = "--cache",
      paramLabel = "SIZE",
      defaultValue = "8MB",
      converter = SizeConverter.class,
      description = "The memory of each node.")
  private long cacheBytes;

  @Mixin private SchemeOptions constants;
  @Mixin private TrafficOptions workload;
  @Mixin private OriginOptions origin;
  @Mixin private PaceOptions pace;
  @Mixin private Output output;

  @Override
  public Integer call() throws InterruptedException {
    TrafficOptions.Workload chosen = workload.among(CELLS, false);
    Traffic traffic = chosen.traffic();
    Pace chosenPace = pace.pace();
    OriginSettings served =
        origin.settings(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            new OriginSettings.Content.Generated(traffic.catalogue()),
            workload.seed());
    requireHeap();
    DemoResults results = new DemoResults(traffic);
    try (QuietLog quiet = new QuietLog()) {
      warmUp();
      for (String scheme : SCHEMES) {
        tell("running %s requests through 7 %s nodes".formatted(traffic.requests(), scheme));
        try (Trial trial = start(scheme, served)) {
          try (Progress progress = Progress.start(scheme, traffic.requests(), err())) {
            LoadReport report =
                trial.replay(
                    traffic, chosen.movement(), chosenPace, pace.timeout(), progress::update);
            results.add(scheme, trial, report);
          }
          if (scheme.equals(SCHEMES.get(SCHEMES.size() - 1))) {
            finish(results, trial, traffic, chosen.movement());
          }
        }
      }
    }
    return results.isSound() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void finish(DemoResults results, Trial last, Traffic traffic, Movement movement)
      throws InterruptedException {
    results.print(output, out(), err());
    if (!output.isJson()) {
      out().flush();
      DemoViewer.show(output, out(), this::tell);
    }
    if (keep) {
      DemoCrowd crowd = new DemoCrowd(last, traffic, movement, err());
      crowd.start();
      Foreground.untilStopped(
          () -> DemoTour.print(last, traffic, output.isJson() ? err() : out()),
          () -> {
            crowd.stop();
            last.close();
          });
    }
  }

  private Trial start(String scheme, OriginSettings served) {
    return new Trial(
        CELLS, served, node -> constants.applyTo(node).scheme(scheme).cacheBytes(cacheBytes));
  }

  /** Otherwise the first scheme's latency would include loading and compiling the code. */
  private void warmUp() throws InterruptedException {
    tell("warming up");
    Stations cells = Stations.hexagonal(3, 100);
    GeneratedCatalogue catalogue = new GeneratedCatalogue(500, 1_024, 32_768, 1);
    Traffic traffic =
        new ZipfTraffic(catalogue, WARM_UP_REQUESTS, 20, Duration.ofSeconds(2), 0.8, 0.5, 10, 1);
    OriginSettings served = OriginSettings.of(catalogue, Lifetimes.fixed(Duration.ofHours(1)));
    try (Trial trial = new Trial(cells, served, node -> node.cacheBytes(1 << 20))) {
      Movement movement = MovementModel.STRAIGHT.among(cells, 5, 1);
      trial.replay(traffic, movement, new Pace.ClosedLoop(4), Duration.ofSeconds(30), done -> {});
    }
  }

  private void requireHeap() {
    long neededMegabytes = ((cacheBytes >> 20) * CELLS.positions().size()) * 5 / 4 + 96;
    if (neededMegabytes > Runtime.getRuntime().maxMemory() >> 20) {
      throw new IllegalArgumentException(
          "seven such caches need more heap; lower --cache, or set JAVA_OPTS=-Xmx%sm"
              .formatted(neededMegabytes + neededMegabytes / 8));
    }
  }

  /** Where the demo differs from {@code origin} and {@code load}: its origin is some way off. */
  static final class Defaults implements IDefaultValueProvider {
    private static final Map<String, String> VALUES =
        Map.of("--delay", "20ms", "--movement", "straight");

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
      return argument instanceof OptionSpec option ? VALUES.get(option.longestName()) : null;
    }
  }
}
