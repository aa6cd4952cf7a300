package wayside.node.uplink;

import io.netty.util.NetUtil;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import wayside.core.table.LruTable;
import wayside.core.time.Uptime;
import wayside.node.http.Url;

/**
 * Remembers origins that were slow to fail, so that later clients need not wait as the first did.
 * Several sites that fail with no answer from any between them mean that the uplink itself is down.
 */
final class Outages {
  private static final Logger LOG = LoggerFactory.getLogger(Outages.class);

  private static final long MEMORY_NANOS = Duration.ofSeconds(30).toNanos();
  private static final int MAX_ORIGINS = 1_024;
  private static final int SITES_OF_A_DEAD_UPLINK = 3;

  private final Uptime uptime;
  private final LruTable<String, Long> answeredAtNanos = new LruTable<>(MAX_ORIGINS);
  private final LruTable<String, Long> stalledAtNanos = new LruTable<>(MAX_ORIGINS);
  private final Set<String> silentSites = new HashSet<>();
  private long lastAnswerNanos = Long.MIN_VALUE;
  private @Nullable Long lastFailureNanos;
  private @Nullable Long lastStallNanos;

  Outages(Uptime uptime) {
    this.uptime = uptime;
  }

  /**
   * Notes a request that got no answer. It proves nothing if a later one has been answered.
   *
   * @param stalled whether it kept its client waiting
   */
  synchronized void failed(Url url, long sentAtNanos, boolean stalled) {
    long now = uptime.nanos();
    Long answered = answeredAtNanos.peek(originOf(url));
    if (stalled && (answered == null || answered <= sentAtNanos)) {
      stalledAtNanos.put(originOf(url), now);
    }
    // A server that fails at once and has never answered is most likely a mistyped name.
    if (lastAnswerNanos > sentAtNanos || (!stalled && answered == null)) {
      return;
    }
    lastFailureNanos = now;
    if (stalled) {
      lastStallNanos = now;
    }
    if (!hasEnoughSilentSites() && silentSites.add(siteOf(url)) && hasEnoughSilentSites()) {
      LOG.warn("The uplink seems to be down: {} sites in a row did not answer", silentSites.size());
    }
  }

  synchronized void answered(Url url) {
    if (hasEnoughSilentSites()) {
      LOG.info("The uplink is back");
    }
    silentSites.clear();
    lastStallNanos = null;
    lastAnswerNanos = uptime.nanos();
    answeredAtNanos.put(originOf(url), lastAnswerNanos);
    stalledAtNanos.remove(originOf(url));
  }

  /**
   * Where failure is quick, trying costs a client nothing, and finds the origin once it is back.
   */
  synchronized boolean wouldStall(Url url) {
    return isRecent(stalledAtNanos.peek(originOf(url)))
        || (hasEnoughSilentSites() && isRecent(lastStallNanos));
  }

  synchronized boolean isUplinkDown() {
    return hasEnoughSilentSites() && isRecent(lastFailureNanos);
  }

  private boolean hasEnoughSilentSites() {
    return silentSites.size() == SITES_OF_A_DEAD_UPLINK;
  }

  private boolean isRecent(@Nullable Long nanos) {
    return nanos != null && uptime.nanos() - nanos < MEMORY_NANOS;
  }

  private static String originOf(Url url) {
    return url.host() + ":" + url.port();
  }

  /** The last two labels of a name: one site's many hosts and ports tend to fail together. */
  static String siteOf(Url url) {
    String host = url.host();
    return NetUtil.isValidIpV4Address(host)
        ? host
        : host.substring(host.lastIndexOf('.', host.lastIndexOf('.') - 1) + 1);
  }
}
