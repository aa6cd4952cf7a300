package wayside.node.admin;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.movement.Position;
import wayside.core.station.Profile;
import wayside.core.station.Routes;
import wayside.node.membership.PeerState;
import wayside.node.metrics.Counts;
import wayside.node.proxy.CertificateRefusals;

/**
 * A node at a glance.
 *
 * @param proxy the address and port for clients
 * @param origin the server that it is a reverse proxy for
 * @param offline whether it takes every origin to be out of reach just now
 * @param portal what to tell the operator while a captive portal has the uplink
 * @param uplink whether it has one of its own
 * @param gateway the route to the nearest other station that has one
 * @param certificateRefusals the latest clients that are tunnelled for refusing the site's
 *     certificate
 */
record StatusView(
    String id,
    String proxy,
    @Nullable String origin,
    List<String> siteHosts,
    String scheme,
    @Nullable Position position,
    String offlineMode,
    boolean offline,
    @Nullable String portal,
    boolean uplink,
    @Nullable Gateway gateway,
    Tier memory,
    @Nullable Tier disk,
    List<Peer> peers,
    List<Refusal> certificateRefusals,
    Counts counts) {

  record Gateway(String id, String via, int hops) {
    static @Nullable Gateway at(Routes.@Nullable Route route) {
      return route == null
          ? null
          : new Gateway(route.station().name(), route.via().name(), route.hops());
    }
  }

  record Refusal(
      String address, String client, @Nullable String userAgent, String host, long secondsLeft) {
    static Refusal of(CertificateRefusals.Tunnelled entry) {
      CertificateRefusals.Key key = entry.key();
      return new Refusal(
          key.address(), key.client(), key.agent(), key.host(), entry.left().toSeconds());
    }
  }

  record Tier(long documents, long usedBytes, long capacityBytes) {}

  record Peer(
      String url,
      @Nullable String id,
      @Nullable Position position,
      @Nullable Long capacityBytes,
      boolean up,
      @Nullable String trouble) {
    static Peer of(PeerState state) {
      Profile profile = state.profile();
      return new Peer(
          "http://" + state.url().authority(),
          profile == null ? null : profile.id().name(),
          profile == null ? null : profile.position(),
          profile == null ? null : profile.capacityBytes(),
          state.trouble() == null,
          state.trouble());
    }
  }
}
