package wayside.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import wayside.load.DownloadPlan;
import wayside.load.LoadGenerator;
import wayside.load.LoadReport;
import wayside.load.LoadSettings;
import wayside.load.SessionLoad;
import wayside.workload.catalogue.Catalogue;
import wayside.workload.movement.Stations;
import wayside.workload.session.Activity;
import wayside.workload.session.Sessions;
import wayside.workload.trace.Trace;
import wayside.workload.trace.TraceWriter;
import wayside.workload.traffic.Traffic;

@Command(
    name = "load",
    description = {
      "Replay a workload through running nodes.",
      "",
      "Sends seeded Zipf traffic or a trace from clients that move between the nodes, and"
          + " verifies every body. The origin must be a 'wayside origin' with the same --trace, or"
          + " the same --documents and --size. The exit status is 1 if any request fails.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  wayside load",
      "  wayside load --node 127.0.0.1:3128@0,0 --node 127.0.0.1:3138@100,0 --movement straight",
      "  wayside load --trace access.log.gz --rate 500 --json",
      "  wayside load --documents 5 --size 40MB --requests 20 --own-share 0 --ranges 3MB",
      "  wayside load --viewers --clients 5 --own-share 1 --duration 2m",
      "  wayside load --requests 1000000 --write-trace zipf.csv.gz",
      "  wayside load --node 127.0.0.1:8080      (straight to the origin, with no cache)"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class LoadCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Option(
      names = "--node",
      paramLabel = "HOST:PORT[@X,Y]",
      defaultValue = "127.0.0.1:3128",
      converter = NodeAddress.Converter.class,
      description =
          "A node's client port, with or without http://, and its position in metres. Repeat it"
              + " for each node. With no positions, they stand 100 m apart in rings around the"
              + " first.")
  private List<NodeAddress> nodes;

  @Option(
      names = "--origin",
      paramLabel = "URL",
      defaultValue = "http://" + OriginCommand.DEFAULT_HOST + ":" + OriginCommand.DEFAULT_PORT,
      converter = OriginUrl.class,
      description = "The origin, as the nodes reach it. They are used as forward proxies.")
  private URI origin;

  @Option(
      names = "--reverse",
      description = "Use the nodes as reverse proxies, which know their origin.")
  private boolean reverse;

  @Option(
      names = "--write-trace",
      paramLabel = "FILE",
      description =
          "Send nothing, and save the requests as a trace: CSV, or oracleGeneral if the name ends"
              + " in .bin. Add .gz or .zst to pack it.")
  private @Nullable Path destination;

  @Option(
      names = "--ranges",
      paramLabel = "SIZE",
      defaultValue = "0",
      converter = SizeConverter.class,
      description = "Download each document in ranges of this size, one after another; 0 for none.")
  private long rangeBytes;

  @Option(
      names = "--cut-after",
      paramLabel = "SIZE",
      defaultValue = "0",
      converter = SizeConverter.class,
      description = "Hang up after this much of any longer response, and resume; 0 for never.")
  private long cutAfterBytes;

  @Mixin private TrafficOptions workload;
  @Mixin private SessionOptions sessions;
  @Mixin private PaceOptions pace;
  @Mixin private Output output;

  @Override
  public Integer call() throws InterruptedException, IOException {
    Optional<Activity> activity = sessions.activity();
    if (activity.isPresent()) {
      return play(activity.get());
    }
    return destination == null ? send() : save(destination);
  }

  private int save(Path file) throws IOException {
    Conflicts.refuse(command, "--write-trace", "--node", "--origin", "--reverse");
    Conflicts.refuse(command, "--write-trace", "--rate", "--connections", "--timeout");
    Conflicts.refuse(command, "--write-trace", "--movement", "--speed", "--ranges", "--cut-after");
    if (workload.isTraceFile(file)) {
      throw new IllegalArgumentException(file + ": --write-trace would overwrite the --trace");
    }
    Traffic traffic = workload.traffic();
    PrintWriter err = command.commandLine().getErr();
    try (Progress progress = Progress.start("write", traffic.requests(), err)) {
      TraceWriter.write(traffic, file, progress::update);
    }
    Row row = new Row().with("requests", traffic.requests()).with("clients", traffic.clients());
    output.printSideways(List.of(row), command.commandLine().getOut());
    return ExitCode.OK;
  }

  private LoadSettings settings() {
    Conflicts.refuse(command, "--reverse", "--origin");
    Stations stations = NodeAddress.stations(nodes);
    return new LoadSettings(
        nodes.stream().map(NodeAddress::resolve).toList(),
        stations,
        reverse ? null : origin,
        pace.pace(),
        pace.timeout(),
        new DownloadPlan(rangeBytes, cutAfterBytes));
  }

  private int play(Activity activity) throws InterruptedException {
    LoadSettings settings = settings();
    Sessions chosen =
        workload.sessions(
            activity, sessions.duration(), settings.stations(), nodes.get(0).position() != null);
    SessionLoad.Report report;
    long seconds = TimeUnit.NANOSECONDS.toSeconds(chosen.endNanos());
    try (Progress progress = Progress.start("seconds", seconds, command.commandLine().getErr())) {
      report = SessionLoad.run(settings, chosen, progress::update);
    }
    Row row = LoadResults.row(report).with("clients", chosen.trips().size());
    return finish(row, report.requests(), chosen.catalogue());
  }

  private int send() throws InterruptedException {
    LoadSettings settings = settings();
    TrafficOptions.Workload chosen =
        workload.among(settings.stations(), nodes.get(0).position() != null);
    Traffic traffic = chosen.traffic();

    PrintWriter err = command.commandLine().getErr();
    LoadReport report;
    try (Progress progress = Progress.start("load", traffic.requests(), err)) {
      report = LoadGenerator.run(settings, traffic, chosen.movement(), progress::update);
    }

    Row row = LoadResults.row(report).with("clients", traffic.clients());
    if (traffic instanceof Trace trace) {
      row.with("urls", trace.urls());
    }
    return finish(row, report, traffic.catalogue());
  }

  private int finish(Row row, LoadReport report, Catalogue catalogue) {
    PrintWriter err = command.commandLine().getErr();
    output.printSideways(List.of(row), command.commandLine().getOut());
    LoadResults.complaints(report, catalogue).forEach(line -> ErrorReporter.print(line, err));
    return report.errors() == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  static final class OriginUrl implements ITypeConverter<URI> {
    @Override
    public URI convert(String text) {
      // Unlike picocli's own converter, this names no Java class when it fails.
      return URI.create(text);
    }
  }
}
