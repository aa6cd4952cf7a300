package wayside.node.admin;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.movement.Arrses;
import wayside.core.station.CapacityClass;
import wayside.core.station.Explanation;

/** Why a node sends what it sends ahead of one client. */
record ClientView(
    String client,
    long handoffs,
    double meanResidenceSeconds,
    @Nullable Double forecastDegrees,
    @Nullable Double errorDegrees,
    int documents,
    int popularDocuments,
    List<Decision> neighbours,
    int upcomingDocuments,
    List<Waiting> waiting) {

  record Waiting(
      String id, double chance, int askedDocuments, int readyDocuments, long readyBytes) {}

  record Decision(
      String id,
      @Nullable Double bearingDegrees,
      @Nullable Double membership,
      @Nullable String direction,
      @Nullable String capacity,
      String method) {}

  static ClientView of(ClientId client, Explanation why) {
    Arrses heading = why.journey().heading();
    return new ClientView(
        client.name(),
        why.journey().handOffs(),
        Math.round(why.journey().meanResidenceNanos() / 1e6) / 1e3,
        heading == null ? null : rounded(heading.forecastDegrees()),
        heading == null ? null : rounded(heading.errorDegrees()),
        why.documents(),
        why.popularDocuments(),
        why.neighbours().stream().map(ClientView::decision).toList(),
        why.upcomingDocuments(),
        why.waiting().stream().map(ClientView::waiting).toList());
  }

  private static Waiting waiting(Explanation.Waiting at) {
    return new Waiting(
        at.station().name(),
        Math.round(at.chance() * 1e3) / 1e3,
        at.askedDocuments(),
        at.readyDocuments(),
        at.readyBytes());
  }

  private static Decision decision(Explanation.Decision decision) {
    CapacityClass capacity = decision.capacity();
    return new Decision(
        decision.id().name(),
        rounded(decision.bearingDegrees()),
        rounded(decision.membership()),
        decision.direction(),
        capacity == null ? null : capacity.name().toLowerCase(Locale.ROOT),
        decision.method());
  }

  private static @Nullable Double rounded(@Nullable Double value) {
    return value == null ? null : Math.round(value * 1e3) / 1e3;
  }
}
