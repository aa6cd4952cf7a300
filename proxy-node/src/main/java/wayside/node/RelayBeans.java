package wayside.node;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import wayside.core.time.Uptime;
import wayside.node.listener.ClientListener;
import wayside.node.metrics.Meters;
import wayside.node.proxy.Proxy;
import wayside.node.relay.Crossings;
import wayside.node.relay.RelayPort;
import wayside.node.relay.Relays;
import wayside.node.uplink.Carrier;
import wayside.node.wire.EventLoops;

/** Clients' requests on their way through the mesh, outward and inward. */
@Configuration(proxyBeanMethods = false)
class RelayBeans {
  @Bean
  Crossings crossings(NodeSettings settings, EventLoops loops, Uptime uptime, Meters meters) {
    return new Crossings(
        loops, settings.meshKey, settings.originTimeout, settings.linkDelay(), uptime, meters);
  }

  @Bean
  Carrier carrier(
      NodeSettings settings,
      Introduction introduction,
      MeshService mesh,
      Crossings crossings,
      Meters meters) {
    return new Relays(
        settings.profile(),
        introduction.instance,
        mesh.station().topology(),
        mesh.membership(),
        crossings,
        meters);
  }

  @Bean
  RelayPort relayPort(
      NodeSettings settings, EventLoops loops, ClientListener clients, Proxy proxy) {
    return new RelayPort(
        clients.address(),
        settings.peerAddress.getAddress(),
        proxy,
        (address, handler) -> ProxyBeans.listen(address, settings, loops, handler));
  }
}
