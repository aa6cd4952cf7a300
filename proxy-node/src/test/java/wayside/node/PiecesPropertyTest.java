package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import wayside.node.testing.Bodies;
import wayside.node.testing.FileOrigin;
import wayside.node.testing.FileOrigin.RangeSupport;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;

/**
 * Random ranges, cuts, evictions, purges, restarts and changes at the origin, on three nodes. Every
 * complete response must be one version, byte for byte. The seed fixes the steps, but not how the
 * requests of one step interleave.
 */
@ExtendWith(LeakCheck.class)
class PiecesPropertyTest {
  private static final int MB = 1 << 20;
  private static final Pattern CONTENT_RANGE = Pattern.compile("bytes (\\d+)-(\\d+)/(\\d+)");
  private static final List<String> SCHEMES = List.of("adaptive", "fuzzy", "zone", "hash", "lce");

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  @TempDir Path data;

  private final FileOrigin file = new FileOrigin();
  private final String url = nodes.origin(file).url("/file");
  private final LiveNode[] mesh = new LiveNode[3];
  private final List<String> versions = new CopyOnWriteArrayList<>();
  private final AtomicInteger complete = new AtomicInteger();
  private String scheme;
  private String tag = "\"0\"";
  private int length = 3 * MB;
  private volatile boolean originLied;

  @Test
  void everyCompleteResponseIsOneVersion() {
    run(0, 40);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("seeds")
  void everyCompleteResponseIsOneVersionUnderMoreSeeds(int seed) {
    run(seed, 100);
  }

  static IntStream seeds() {
    return IntStream.rangeClosed(1, Integer.getInteger("seeds", 5));
  }

  private void run(int seed, int steps) {
    SplittableRandom random = new SplittableRandom(seed);
    scheme = SCHEMES.get(seed % SCHEMES.size());
    publish(random);
    IntStream.range(0, mesh.length).forEach(this::start);
    for (int step = 0; step < steps; step++) {
      disturb(random, seed);
      List<CompletableFuture<Void>> clients = new ArrayList<>();
      for (int i = random.nextInt(1, 4); i > 0; i--) {
        SplittableRandom own = random.split();
        clients.add(CompletableFuture.runAsync(() -> fetch(own), task -> new Thread(task).start()));
      }
      clients.forEach(CompletableFuture::join);
    }
    assertThat(complete.get()).isGreaterThan(steps);

    // Whatever has gone before, a well-behaved origin's file reaches every client.
    tag = "\"last\"";
    file.ranges(RangeSupport.RIGHT);
    file.cutOnceAt(-1);
    String last = publish(random);
    nodes.skip(Duration.ofHours(2));
    for (LiveNode node : mesh) {
      RawMessage response = node.get(url);
      assertThat(response.body().equals(last))
          .as("%s at %s", response.fields(), node.id())
          .isTrue();
    }
  }

  private void disturb(SplittableRandom random, int seed) {
    int which = random.nextInt(mesh.length);
    switch (random.nextInt(24)) {
      case 0, 1, 2, 3 -> file.cutOnceAt(random.nextInt(length));
      case 4 -> mesh[which].admin("DELETE", "/v1/entries?url=" + url, "");
      case 5 -> {
        mesh[which].close();
        start(which);
      }
      case 6, 7 -> nodes.skip(Duration.ofHours(2));
      case 8, 9 -> mesh[which].get(url + "?evicts=" + random.nextInt());
      case 10, 11, 12 -> change(random, "\"" + versions.size() + "\"");
      case 13 -> change(random, tag);
      case 14 -> change(random, random.nextBoolean() ? null : "W/\"" + versions.size() + "\"");
      case 15, 16 -> {
        // An origin that sends other bytes than it says would excuse every later range.
        List<RangeSupport> kinds = List.of(RangeSupport.values());
        RangeSupport support = kinds.get(random.nextInt(kinds.size()));
        if (support != RangeSupport.WRONG_BYTES || seed % 2 == 1) {
          originLied |= support == RangeSupport.WRONG_BYTES;
          file.ranges(support);
        }
      }
      default -> {}
    }
  }

  private void change(SplittableRandom random, String newTag) {
    tag = newTag;
    length = random.nextBoolean() ? length : random.nextInt(MB, 5 * MB);
    file.ranges(RangeSupport.RIGHT);
    publish(random);
  }

  private String publish(SplittableRandom random) {
    String body = Bodies.random(length, random.nextLong());
    versions.add(body);
    file.serve(body, tag, "Cache-Control: max-age=3600");
    return body;
  }

  /** One has memory only, and the others a disk that a second large file fills. */
  private void start(int which) {
    mesh[which] = null;
    LiveNode[] others = Arrays.stream(mesh).filter(Objects::nonNull).toArray(LiveNode[]::new);
    mesh[which] =
        nodes.node(
            "n" + which,
            settings -> {
              settings.scheme(scheme).cacheBytes(6 * MB);
              return which == 0
                  ? settings
                  : settings.disk(data.resolve("n" + which), which * 3L * MB, 0);
            },
            others);
  }

  private void fetch(SplittableRandom random) {
    int start = random.nextInt(length);
    String[] range =
        switch (random.nextInt(5)) {
          case 0, 1 -> new String[0];
          case 2 -> new String[] {"Range: bytes=" + start + "-"};
          default -> new String[] {"Range: bytes=" + start + "-" + (start + random.nextInt(MB))};
        };
    try (RawClient client = mesh[random.nextInt(mesh.length)].connect()) {
      client.ask("GET", url, range);
      RawMessage head = client.readHead();
      if (random.nextInt(6) > 0) {
        check(client.readBody(head));
      }
    }
  }

  private void check(RawMessage response) {
    String body = response.body();
    if (!response.complete() || response.status() >= 400) {
      return;
    }
    complete.incrementAndGet();
    if (response.status() == 200) {
      assertThat(versions.contains(body)).as("whole: %s", response.fields()).isTrue();
      return;
    }
    Matcher range = CONTENT_RANGE.matcher(response.field("Content-Range"));
    assertThat(range.matches()).isTrue();
    int start = Integer.parseInt(range.group(1));
    int total = Integer.parseInt(range.group(3));
    boolean known =
        versions.stream().anyMatch(v -> v.length() == total && v.startsWith(body, start));
    assertThat(known || originLied).as("part: %s", response.fields()).isTrue();
  }
}
