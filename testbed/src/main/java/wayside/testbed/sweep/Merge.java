package wayside.testbed.sweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import wayside.testbed.report.ExperimentResult;
import wayside.testbed.report.Run;

/** Joins the shards of a sweep into the results that it would have had in one piece. */
public final class Merge {
  private static final int MAX_NAMED = 20;

  private Merge() {}

  /**
   * Reads the shards in a directory, and writes the results beside them.
   *
   * @throws IllegalArgumentException unless they are all the shards of one sweep
   */
  public static ExperimentResult inPlace(Path dir) throws IOException {
    List<ShardFile> shards = allIn(dir);
    List<Run> runs =
        IntStream.range(0, shards.get(0).sweepRuns())
            .mapToObj(i -> shards.get(i % shards.size()).results().runs().get(i / shards.size()))
            .toList();
    String java =
        shards.stream()
            .map(shard -> shard.results().java())
            .distinct()
            .collect(Collectors.joining(", "));
    return shards.get(0).results().with(java, runs).publish(dir);
  }

  private static List<ShardFile> allIn(Path dir) throws IOException {
    NavigableMap<Integer, ShardFile> shards = new TreeMap<>();
    for (Path file : filesIn(dir)) {
      ShardFile shard = ShardFile.read(file);
      ShardFile first = shards.isEmpty() ? shard : shards.firstEntry().getValue();
      Optional<String> difference = difference(first, shard);
      if (difference.isPresent()) {
        throw new IllegalArgumentException(
            "%s: %s and %s are not of one sweep: %s"
                .formatted(dir, first.name(), shard.name(), difference.get()));
      }
      shards.put(shard.shard().index(), shard);
    }
    if (shards.isEmpty()) {
      throw new IllegalArgumentException(dir + ": no shard of 'sim --shard' has finished there");
    }
    requireAll(dir, shards);
    return new ArrayList<>(shards.values());
  }

  private static List<Path> filesIn(Path dir) throws IOException {
    try (Stream<Path> files = Files.list(dir)) {
      return files
          .filter(file -> ShardFile.NAME.matcher(file.getFileName().toString()).matches())
          .sorted()
          .toList();
    }
  }

  private static void requireAll(Path dir, NavigableMap<Integer, ShardFile> shards) {
    int count = shards.firstEntry().getValue().shard().count();
    List<String> missing =
        IntStream.range(0, count)
            .filter(index -> !shards.containsKey(index))
            .mapToObj(Integer::toString)
            .toList();
    if (!missing.isEmpty()) {
      String named = missing.stream().limit(MAX_NAMED).collect(Collectors.joining(","));
      throw new IllegalArgumentException(
          "%s: %s of %s shards are there; missing: %s%s"
              .formatted(
                  dir, shards.size(), count, named, missing.size() > MAX_NAMED ? ",.." : ""));
    }
  }

  private static Optional<String> difference(ShardFile one, ShardFile other) {
    String scenario = one.results().scenario();
    String otherScenario = other.results().scenario();
    if (one.shard().count() != other.shard().count()) {
      return Optional.of("they divide it differently; remove those of the earlier attempt");
    } else if (!one.build().equals(other.build())) {
      return Optional.of("their builds of Wayside differ; use one tarball or image for all");
    } else if (!scenario.equals(otherScenario) || one.sweepRuns() != other.sweepRuns()) {
      return Optional.of(
          Stream.concat(linesOnlyIn(scenario, otherScenario), linesOnlyIn(otherScenario, scenario))
              .findFirst()
              .map(line -> "only one has '" + line + "'")
              .orElse("their scenarios differ"));
    } else if (!one.inputs().equals(other.inputs())) {
      return Optional.of("a file that the scenario names had other contents");
    }
    return Optional.empty();
  }

  private static Stream<String> linesOnlyIn(String text, String other) {
    var others = other.lines().collect(Collectors.toSet());
    return text.lines().filter(line -> !others.contains(line));
  }
}
