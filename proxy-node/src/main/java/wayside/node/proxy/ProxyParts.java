package wayside.node.proxy;

import wayside.core.time.Uptime;
import wayside.node.metrics.Meters;
import wayside.node.purge.Purges;
import wayside.node.relay.Reception;
import wayside.node.station.LiveStation;
import wayside.node.store.Tiers;
import wayside.node.uplink.Uplink;

/** The rest of the node, as the proxy needs it. */
public record ProxyParts(
    Tiers tiers,
    Uplink uplink,
    LiveStation station,
    Reception reception,
    Purges purges,
    Meters meters,
    Journal journal,
    Uptime uptime) {}
