package wayside.node.proxy;

import wayside.core.time.Uptime;
import wayside.node.metrics.Meters;
import wayside.node.piece.Pieces;
import wayside.node.purge.Purges;
import wayside.node.relay.RelayVerifier;
import wayside.node.station.LiveStation;
import wayside.node.store.Tiers;
import wayside.node.uplink.Uplink;

/** The rest of the node, as the proxy needs it. */
public record ProxyParts(
    Tiers tiers,
    Pieces pieces,
    Uplink uplink,
    LiveStation station,
    RelayVerifier relayVerifier,
    Purges purges,
    Meters meters,
    RequestLog requestLog,
    Uptime uptime) {}
