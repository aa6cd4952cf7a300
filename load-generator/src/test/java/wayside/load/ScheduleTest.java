package wayside.load;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.movement.MovementModel;
import wayside.workload.movement.Roaming;
import wayside.workload.movement.Stations;
import wayside.workload.traffic.Request;
import wayside.workload.traffic.Requests;
import wayside.workload.traffic.ZipfTraffic;

class ScheduleTest {
  private static final long MILLISECOND = 1_000_000;

  @Property(seed = "1", tries = 100)
  void aClosedLoopSendsEachClientsRequestsOneByOneInOrder(
      @ForAll @IntRange(min = 1, max = 20) int clients,
      @ForAll @IntRange(min = 1, max = 10) int connections,
      @ForAll long seed) {
    Schedule schedule = new ClosedLoopSchedule(requests(clients), roaming(), connections);
    Random random = new Random(seed);
    List<PendingRequest> underWay = new ArrayList<>();
    List<Request> sent = new ArrayList<>();
    while (true) {
      PendingRequest call = underWay.size() < connections ? schedule.poll(0) : null;
      if (call != null) {
        assertThat(underWay).noneMatch(c -> c.request().client() == call.request().client());
        underWay.add(call);
        sent.add(call.request());
      } else if (underWay.isEmpty()) {
        break;
      } else {
        schedule.finished(underWay.remove(random.nextInt(underWay.size())));
      }
    }
    Stream<Request> all = Stream.generate(requests(clients)::next).takeWhile(Objects::nonNull);
    assertThat(sent.stream().collect(groupingBy(Request::client)))
        .isEqualTo(all.collect(groupingBy(Request::client)));
  }

  @Test
  void aLateRequestKeepsTheTimeAtWhichItWasDue() {
    Schedule schedule = new FixedRateSchedule(requests(1), roaming(), 100, 0);
    assertThat(schedule.poll(0).dueNanos()).isZero();
    assertThat(schedule.poll(4 * MILLISECOND)).isNull();
    assertThat(schedule.nanosUntilDue(4 * MILLISECOND)).isEqualTo(6 * MILLISECOND);
    assertThat(schedule.poll(900 * MILLISECOND).dueNanos()).isEqualTo(10 * MILLISECOND);
    assertThat(schedule.poll(900 * MILLISECOND).dueNanos()).isEqualTo(20 * MILLISECOND);
  }

  private static Requests requests(int clients) {
    GeneratedCatalogue catalogue = new GeneratedCatalogue(50, 1, 1, 1);
    return new ZipfTraffic(catalogue, 200, clients, Duration.ofSeconds(1), 0, 0, 1, 1).open();
  }

  private static Roaming roaming() {
    Stations stations = Stations.hexagonal(7, 100);
    return new Roaming(stations, MovementModel.STRAIGHT.among(stations, 10, 1));
  }
}
