package wayside.node.proxy;

import java.time.Duration;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;
import wayside.node.rules.CacheRules;

/**
 * How a proxy treats requests.
 *
 * @param name the node's, as a member of Proxy-Status
 * @param origin what it is a reverse proxy for
 * @param immutable the URLs that, by the operator's word, never change
 * @param staleFallbackDelay how long a client waits for an origin when a stale copy could stand in
 */
public record ProxySettings(
    String name,
    @Nullable Url origin,
    Function<Url, CacheRules> rules,
    Predicate<Url> immutable,
    Set<Integer> tunnelPorts,
    Duration staleFallbackDelay,
    boolean offlineOverrulesOrigin) {}
