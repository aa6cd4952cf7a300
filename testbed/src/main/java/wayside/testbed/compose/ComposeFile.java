package wayside.testbed.compose;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.databind.json.JsonMapper;
import wayside.testbed.scenario.Key;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.testbed.scenario.Scenario;
import wayside.testbed.text.TextFiles;
import wayside.testbed.world.Traces;
import wayside.testbed.world.World;

/** A container for each station of a scenario, one for its origin and one for its clients. */
public final class ComposeFile {
  private static final int MAX_STATIONS = 250;
  private static final int MAX_NEIGHBOURS = 64;
  private static final int PORTS_PER_STATION = 10;

  private static final int LINE_WIDTH = 110;
  private static final Pattern BLANK = Pattern.compile("<<(\\w+)>>");
  private static final Pattern PLAIN_OPTION = Pattern.compile("--[\\w=./-]+");

  private final World world;
  private final Hosts hosts;
  private final Commands commands;

  private ComposeFile(World world) {
    this.world = world;
    this.hosts = new Hosts(world.specs());
    this.commands = new Commands(world, hosts);
  }

  /**
   * The file for the scenario's first point and seed.
   *
   * @param notes hears what of the scenario is not in it
   */
  public static String of(Scenario scenario, Consumer<String> notes) {
    Point point = scenario.points().get(0);
    World world = new World(point, scenario.seeds().get(0), new Traces(notes));
    world.demand().close();
    requireRoom(world);
    ComposeFile file = new ComposeFile(world);
    String text = file.text();
    if (scenario.points().size() > 1) {
      notes.accept(
          "this is the first of %s points, %s; choose another with --set"
              .formatted(scenario.points().size(), point.label()));
    }
    if (world.topology().step().isPresent()) {
      notes.accept("containers do not move: they keep the links that the stations start with");
    }
    if (!file.commands.unusedKeys().isEmpty()) {
      notes.accept("containers leave out " + String.join(", ", file.commands.unusedKeys()));
    }
    return text;
  }

  private static void requireRoom(World world) {
    int count = world.specs().count();
    if (count > MAX_STATIONS) {
      throw world
          .point()
          .wrong(Keys.NODES, "a Compose file has at most " + MAX_STATIONS + ", not " + count);
    }
    for (int station = 0; station < count; station++) {
      if (world.topology().graphAt(0).neighboursOf(station).count() > MAX_NEIGHBOURS) {
        throw world
            .point()
            .wrong(
                Keys.TOPOLOGY,
                "%s has more than the %s neighbours that a node can have"
                    .formatted(world.specs().get(station).id(), MAX_NEIGHBOURS));
      }
    }
  }

  private String text() {
    Map<String, String> fillings =
        Map.of(
            "targets", eachStation(this::target, "\n"),
            "origin", commandAndFiles(commands.origin()),
            "stations", eachStation(this::station, "\n\n"),
            "load", commandAndFiles(commands.load()),
            "awaited", eachStation(i -> "      " + quoted(hosts.of(i)) + ": *healthy", "\n"));
    return BLANK
        .matcher(TextFiles.resource(ComposeFile.class, "template.yaml"))
        .replaceAll(
            blank ->
                Matcher.quoteReplacement(Objects.requireNonNull(fillings.get(blank.group(1)))));
  }

  private String eachStation(IntFunction<String> text, String between) {
    return IntStream.range(0, world.specs().count())
        .mapToObj(text)
        .collect(Collectors.joining(between));
  }

  private String station(int station) {
    int port = 3128 + PORTS_PER_STATION * station;
    return """
          %s:
            <<: *station
        %s
            environment: *access
            ports: ["127.0.0.1:%s:3128", "127.0.0.1:%s:3130"]\
        """
        .formatted(quoted(hosts.of(station)), command(commands.station(station)), port, port + 2);
  }

  private String target(int station) {
    return "        - {targets: [\"%s:3130\"], labels: {station: %s}}"
        .formatted(hosts.of(station), quoted(world.specs().get(station).id().name()));
  }

  /** Binds those of the scenario's files that the command names. */
  private String commandAndFiles(List<String> words) {
    String mounts =
        mount(Keys.TRACE, Commands.TRACE, words)
            + mount(Keys.MOVEMENT_FILE, Commands.MOVEMENT, words);
    return command(words) + (mounts.isEmpty() ? "" : "\n    volumes:" + mounts);
  }

  private String mount(Key<String> file, String target, List<String> words) {
    return words.stream().anyMatch(word -> word.endsWith("=" + target))
        ? "\n      - {type: bind, source: %s, target: %s, read_only: true}"
            .formatted(quoted(world.point().get(file)), target)
        : "";
  }

  private static String command(List<String> words) {
    StringBuilder text = new StringBuilder("    command: [" + words.get(0));
    for (String word : words.subList(1, words.size())) {
      String item = PLAIN_OPTION.matcher(word).matches() ? word : quoted(word);
      int column = text.length() - text.lastIndexOf("\n");
      text.append(column + item.length() < LINE_WIDTH ? ", " : ",\n      ").append(item);
    }
    return text + "]";
  }

  /** JSON is YAML too. Compose would read a single dollar sign as the start of a variable. */
  private static String quoted(String text) {
    return JsonMapper.shared().writeValueAsString(text).replace("$", "$$");
  }
}
