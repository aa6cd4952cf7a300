package wayside.core.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import wayside.core.message.ClientId;
import wayside.core.message.NodeId;
import wayside.core.station.Extremes;
import wayside.core.station.Tuning;
import wayside.core.store.DocumentId;

/** What must hold of any scheme, on random meshes that lose messages, break and restart. */
class EverySchemeTest {
  private static final int SEEDS = 24;
  private static final int STEPS = 200;

  /** One random history of one mesh. */
  private static final class History {
    final TinyMesh mesh;
    final List<List<String>> answers = new ArrayList<>();

    private final SplittableRandom random;
    private final String stations;

    History(String scheme, long seed, boolean faulty) {
      random = new SplittableRandom(seed);
      stations = "abcdefghijkl".substring(0, random.nextInt(2, 13));
      boolean extreme = faulty && seed % 3 == 2;
      mesh = new TinyMesh(scheme, extreme ? Extremes.tuning(random) : Tuning.STANDARD);
      mesh.gateways(List.of(stations, any(), any() + any() + any()).get(random.nextInt(3)));
      stations.chars().forEach(name -> mesh.roomFor(random.nextInt(5), Character.toString(name)));
      for (int i = 1; i < stations.length(); i++) {
        mesh.links("" + stations.charAt(i) + stations.charAt(random.nextInt(i)));
      }
      mesh.links(pair() + " " + pair());
      mesh.linkDelayNanos = () -> random.nextLong(1, faulty ? 150_000_000 : 5_000_000);
      mesh.loses = message -> faulty && random.nextInt(5) == 0;
      for (int step = 0; step < STEPS; step++) {
        if (faulty) {
          disturb();
        }
        request();
        mesh.pass(Duration.ofMillis(random.nextInt(random.nextBoolean() ? 20 : 1_000)));
      }
      // A push may be waited for until a day after the last request.
      mesh.pass(Duration.ofDays(2));
    }

    private void disturb() {
      switch (random.nextInt(12)) {
        case 0 -> mesh.restart(any());
        case 1 -> mesh.links(pair());
        case 2, 3 -> mesh.cut(pair());
        default -> {}
      }
    }

    private void request() {
      String station = any();
      String document = "/" + random.nextInt(8);
      ClientId client = new ClientId("client" + random.nextInt(3));
      List<String> answerers = new ArrayList<>();
      answers.add(answerers);
      mesh.lifetime = Duration.ofSeconds(random.nextInt(120));
      mesh.documentBytes = random.nextBoolean() ? 1_000 : random.nextInt(5_000);
      mesh.see(station, client.name());
      mesh.begin(station, document, random.nextBoolean(), answerers::add);
      mesh.node(new NodeId(station)).scheme.clientUsed(client, DocumentId.of(document));
    }

    private String any() {
      return Character.toString(stations.charAt(random.nextInt(stations.length())));
    }

    private String pair() {
      int one = random.nextInt(stations.length());
      int other = (one + random.nextInt(1, stations.length())) % stations.length();
      return "" + stations.charAt(one) + stations.charAt(other);
    }
  }

  static List<String> schemes() {
    return Schemes.names();
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void everyMissEndsExactlyOnceAndThenTheMeshFallsSilent(String scheme) {
    for (long seed = 0; seed < SEEDS; seed++) {
      History history = new History(scheme, seed, true);

      assertThat(history.answers).as("seed %d", seed).allMatch(answers -> answers.size() == 1);
      assertThat(history.mesh.openMisses()).as("seed %d", seed).isZero();
      assertThat(history.mesh.timeline.isIdle()).as("seed %d", seed).isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void withoutFaultsEveryRequestIsAnsweredAndNoDeadlinePasses(String scheme) {
    for (long seed = 0; seed < SEEDS / 2; seed++) {
      History history = new History(scheme, seed, false);

      assertThat(history.answers)
          .as("seed %d", seed)
          .allMatch(answers -> answers.size() == 1 && !answers.contains("nobody"));
      assertThat(history.mesh.events).as("seed %d", seed).doesNotContain("query timed out");
    }
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void theRegistryKnowsIfHistoriesAreRead(String scheme) {
    History history = new History(scheme, SEEDS, false);

    assertThat(Schemes.readsHistory(scheme) || history.mesh.historiesRead == 0).isTrue();
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void oneSeedGivesOneResult(String scheme) {
    History first = new History(scheme, SEEDS, true);
    History second = new History(scheme, SEEDS, true);

    assertThat(second.answers).isEqualTo(first.answers);
    assertThat(second.mesh.messages).isEqualTo(first.mesh.messages);
  }
}
