package wayside.node.admin;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.station.Explanation;
import wayside.node.station.RecentClients;

/** The clients that are at a node now. */
record ClientsView(int total, List<Row> clients) {
  record Row(
      String client, long idleSeconds, @Nullable String cameFrom, @Nullable ClientView plan) {}

  static ClientsView of(RecentClients.Listing list) {
    return new ClientsView(list.total(), list.listed().stream().map(ClientsView::rowOf).toList());
  }

  private static Row rowOf(RecentClients.RecentClient client) {
    Explanation plan = client.plan();
    List<NodeId> earlier = plan == null ? List.of() : plan.journey().cameFrom();
    return new Row(
        client.id().name(),
        TimeUnit.NANOSECONDS.toSeconds(client.idleNanos()),
        earlier.isEmpty() ? null : earlier.get(0).name(),
        plan == null ? null : ClientView.of(client.id(), plan));
  }
}
