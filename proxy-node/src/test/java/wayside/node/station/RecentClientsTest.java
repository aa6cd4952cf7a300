package wayside.node.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import wayside.core.message.ClientId;
import wayside.core.message.Journey;
import wayside.core.station.Explanation;
import wayside.core.station.Keep;
import wayside.core.station.Miss;
import wayside.core.station.Passing;
import wayside.core.station.Scheme;

class RecentClientsTest {
  private long nowNanos;

  @Test
  void latestArrivalComesFirstAndSilentClientsAreForgotten() {
    RecentClients recentClients = new RecentClients(new Plain(), () -> nowNanos);
    see(recentClients, "ann", "bob", "cy", "ann");
    assertThat(names(recentClients)).containsExactly("cy", "bob", "ann");

    nowNanos += Duration.ofMinutes(5).toNanos();

    assertThat(recentClients.list().listed())
        .containsExactly(
            new RecentClients.RecentClient(
                new ClientId("ann"), Duration.ofMinutes(5).toNanos(), null));
  }

  @Test
  void clientThatWasHandedOverIsLeftOutEvenIfItWasTheOnlyOne() {
    Following scheme = new Following();
    RecentClients recentClients = new RecentClients(scheme, () -> nowNanos);
    see(recentClients, "ann");

    scheme.held.clear();

    assertThat(recentClients.list()).isEqualTo(new RecentClients.Listing(0, List.of()));
  }

  @Test
  void crowdIsCountedAndListedWithinBounds() {
    RecentClients recentClients = new RecentClients(new Following(), () -> nowNanos);

    see(recentClients, IntStream.range(0, 1_000).mapToObj(n -> "c" + n).toArray(String[]::new));

    assertThat(recentClients.list().total()).isEqualTo(256);
    assertThat(names(recentClients)).hasSize(50).startsWith("c999").endsWith("c950");
  }

  private void see(RecentClients recentClients, String... names) {
    for (String name : names) {
      nowNanos++;
      recentClients.seen(new ClientId(name));
    }
  }

  private static List<String> names(RecentClients recentClients) {
    return recentClients.list().listed().stream().map(visitor -> visitor.id().name()).toList();
  }

  private static class Plain implements Scheme {
    @Override
    public void locate(Miss miss) {
      miss.giveUp();
    }

    @Override
    public Keep keeps(Passing passing) {
      return Keep.NO;
    }
  }

  private static final class Following extends Plain {
    final Set<ClientId> held = new HashSet<>();

    @Override
    public void clientSeen(ClientId client) {
      held.add(client);
    }

    @Override
    public Optional<Explanation> explain(ClientId client) {
      return Optional.of(new Explanation(Journey.NOT_BEGUN, 0, 0, List.of()))
          .filter(plan -> held.contains(client));
    }
  }
}
