package wayside.node;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;

/** Keeps a node from starting with a port that strangers could use. */
final class ExposureCheck {
  private ExposureCheck() {}

  static void requireGuarded(NodeSettings settings) {
    boolean keyed = settings.meshKey != null;
    if (keyed && settings.openPeers) {
      throw new IllegalArgumentException("--open-peers cannot be used with --mesh-key");
    }
    if (!keyed && settings.peersExpectTls) {
      throw new IllegalArgumentException("a --peer with https:// needs --mesh-key FILE");
    }
    if (!keyed && !settings.openPeers) {
      requireLoopback(
          "--peer-listen",
          settings.peerAddress,
          "read and fill the cache; give --mesh-key FILE (see wayside keygen),"
              + " or --open-peers in a closed lab");
    }
    if (settings.adminToken == null) {
      requireLoopback(
          "--admin-listen",
          settings.adminAddress,
          "list and purge the cache; give --admin-token-file FILE");
    }
  }

  private static void requireLoopback(String option, InetSocketAddress address, String risk) {
    if (!address.getAddress().isLoopbackAddress()) {
      throw new IllegalArgumentException(
          "%s %s would let anyone on the network %s"
              .formatted(option, NetUtil.toAddressString(address.getAddress()), risk));
    }
  }
}
