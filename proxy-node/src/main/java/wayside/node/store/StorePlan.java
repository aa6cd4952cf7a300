package wayside.node.store;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.station.Keep;

/**
 * Why a response is being received, which decides what becomes of it.
 *
 * @param keep whether to store it; if not, it is only shared while it arrives. The disk takes no
 *     secondary copy, since it could not make that give way first
 * @param unattended whether to go on when nobody reads it
 * @param validatedAtNanos the latest uptime at which it is known to have been the origin's version
 * @param accessAgesNanos the sender's access history, for a pushed copy
 */
public record StorePlan(
    Keep keep, boolean unattended, long validatedAtNanos, @Nullable List<Long> accessAgesNanos) {}
