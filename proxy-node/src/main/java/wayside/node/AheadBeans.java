package wayside.node;

import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import wayside.core.scheme.Schemes;
import wayside.core.time.Uptime;
import wayside.node.ahead.MeshTrust;
import wayside.node.ahead.SendingAhead;
import wayside.node.metrics.Meters;
import wayside.node.proxy.Proxy;
import wayside.node.store.Tiers;
import wayside.node.uplink.Uplink;

/** Following clients' upcoming documents, and fetching them ahead. */
@Configuration(proxyBeanMethods = false)
class AheadBeans {
  @Bean
  @Nullable SendingAhead sendingAhead(
      NodeSettings settings,
      MeshService mesh,
      Tiers tiers,
      Uplink uplink,
      Proxy proxy,
      Uptime uptime,
      Meters meters) {
    if (!Schemes.usesUpcoming(settings.scheme)) {
      return null;
    }
    MeshTrust trust =
        new MeshTrust(
            settings.meshKey != null, settings.peerAddress.getAddress().isLoopbackAddress());
    SendingAhead ahead =
        new SendingAhead(
            mesh.station(), tiers, uplink, proxy::load, settings.recipes(), trust, uptime, meters);
    uplink.trackClients();
    proxy.watchWith(ahead.watcher());
    mesh.station().sendAheadWith(ahead);
    return ahead;
  }
}
