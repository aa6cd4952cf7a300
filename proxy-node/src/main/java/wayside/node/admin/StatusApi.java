package wayside.node.admin;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;
import wayside.core.message.ClientId;
import wayside.node.disk.DiskTier;
import wayside.node.http.Url;
import wayside.node.membership.Membership;
import wayside.node.membership.PeerState;
import wayside.node.metrics.Meters;
import wayside.node.proxy.CertificateRefusals;
import wayside.node.station.LiveStation;
import wayside.node.store.MemoryTier;
import wayside.node.uplink.Uplink;

/** Shows a node's state and reasons, and hears of clients that arrive. */
public record StatusApi(
    InetSocketAddress clientAddress,
    @Nullable Url origin,
    List<String> siteHosts,
    LiveStation station,
    Membership membership,
    MemoryTier memory,
    @Nullable DiskTier disk,
    Uplink uplink,
    CertificateRefusals refusals,
    Meters meters) {

  private static final int MAX_LISTED_REFUSALS = 100;

  Mono<ServerResponse> status() {
    return membership
        .states()
        .map(this::statusWith)
        .flatMap(AdminJson::ok)
        .switchIfEmpty(AdminJson.problem(503, "this node is stopping"));
  }

  Mono<ServerResponse> clients() {
    return station
        .recentClients()
        .map(ClientsView::of)
        .flatMap(AdminJson::ok)
        .switchIfEmpty(AdminJson.problem(503, "this node is too busy"));
  }

  private StatusView statusWith(List<PeerState> peers) {
    return new StatusView(
        station.id().name(),
        NetUtil.toSocketAddressString(clientAddress),
        origin == null ? null : origin.toString(),
        siteHosts,
        station.role().scheme(),
        station.role().profile().position(),
        OfflineApi.nameOf(uplink.mode()),
        uplink.isDown(),
        uplink.portal().trouble(),
        station.role().profile().gateway(),
        StatusView.Gateway.at(station.topology().toGateway()),
        new StatusView.Tier(memory.size(), memory.usedBytes(), memory.capacityBytes()),
        disk == null
            ? null
            : new StatusView.Tier(disk.size(), disk.usedBytes(), disk.capacityBytes()),
        peers.stream().map(StatusView.Peer::of).toList(),
        refusals.tunnelled().stream()
            .limit(MAX_LISTED_REFUSALS)
            .map(StatusView.Refusal::of)
            .toList(),
        meters.counts());
  }

  /** Starts the hand-off that the client's first request would otherwise start. */
  Mono<ServerResponse> associated(ServerRequest request) {
    return station.clientSeen(clientOf(request))
        ? ServerResponse.noContent().build()
        : AdminJson.problem(503, "this node is too busy");
  }

  Mono<ServerResponse> client(ServerRequest request) {
    return Mono.fromSupplier(() -> clientOf(request))
        .flatMap(client -> station.explain(client).map(why -> ClientView.of(client, why)))
        .flatMap(AdminJson::ok)
        .switchIfEmpty(AdminJson.problem(404, "this node's scheme holds no client of that name"));
  }

  private static ClientId clientOf(ServerRequest request) {
    return new ClientId(request.pathVariable("id"));
  }
}
