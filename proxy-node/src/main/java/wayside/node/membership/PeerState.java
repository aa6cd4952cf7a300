package wayside.node.membership;

import org.jspecify.annotations.Nullable;
import wayside.core.station.Profile;
import wayside.node.http.Url;

/**
 * What a node knows of one peer.
 *
 * @param profile null until it has answered once
 * @param trouble why it is down; null while it is up
 */
public record PeerState(Url url, @Nullable Profile profile, @Nullable String trouble) {}
