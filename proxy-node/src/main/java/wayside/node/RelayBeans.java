package wayside.node;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import wayside.core.time.Uptime;
import wayside.node.listener.ClientListener;
import wayside.node.metrics.Meters;
import wayside.node.proxy.Proxy;
import wayside.node.relay.RelayClient;
import wayside.node.relay.RelayPort;
import wayside.node.relay.Relays;
import wayside.node.uplink.MeshRelay;
import wayside.node.wire.EventLoops;

/** Clients' requests on their way through the mesh, outward and inward. */
@Configuration(proxyBeanMethods = false)
class RelayBeans {
  @Bean
  RelayClient relayClient(NodeSettings settings, EventLoops loops, Uptime uptime, Meters meters) {
    return new RelayClient(
        loops, settings.meshKey, settings.originTimeout, settings.linkDelay(), uptime, meters);
  }

  @Bean
  MeshRelay meshRelay(
      NodeSettings settings,
      FirstGreetings firstGreetings,
      MeshService mesh,
      RelayClient relayClient,
      Meters meters) {
    return new Relays(
        settings.profile(),
        firstGreetings.instance,
        mesh.station().topology(),
        mesh.membership(),
        relayClient,
        mesh.station().sharing(),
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
