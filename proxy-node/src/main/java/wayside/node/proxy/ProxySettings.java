package wayside.node.proxy;

import java.time.Duration;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;
import wayside.node.recipe.Recipes;
import wayside.node.rules.CacheRules;

/**
 * How a proxy treats requests.
 *
 * @param name the node's, as a member of Proxy-Status
 * @param origin what it is a reverse proxy for
 * @param recipes what is known of how URLs behave
 * @param staleFallbackDelay how long a client waits for an origin when a stale copy could stand in
 */
public record ProxySettings(
    String name,
    @Nullable Url origin,
    MappedNames mapped,
    Function<Url, CacheRules> rules,
    Recipes recipes,
    Set<Integer> tunnelPorts,
    Duration staleFallbackDelay,
    boolean offlineOverrulesOrigin) {}
