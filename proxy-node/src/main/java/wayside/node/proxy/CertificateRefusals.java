package wayside.node.proxy;

import io.netty.util.NetUtil;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import wayside.core.table.LruTable;
import wayside.core.time.Uptime;
import wayside.node.listener.ClientRequest;
import wayside.node.listener.Interception.Outcome;

/** Remembers which clients refuse the site's certificate for which hosts, so as to tunnel them. */
public final class CertificateRefusals {
  private static final Logger LOG = LoggerFactory.getLogger(CertificateRefusals.class);

  private static final int MAX_ENTRIES = 1_024;
  private static final int MAX_AGENT_CHARS = 160;
  private static final int MAX_LINES_A_MINUTE = 20;
  private static final long MINUTE_NANOS = Duration.ofMinutes(1).toNanos();

  /** The first term is short, for someone who is about to install the root. */
  private static final long FIRST_TERM_NANOS = Duration.ofMinutes(10).toNanos();

  private static final long LONGEST_TERM_NANOS = Duration.ofHours(24).toNanos();
  private static final int TERM_GROWTH = 6;

  /**
   * A program on a device, as far as a CONNECT tells, and the host that it wants. The name and the
   * user agent tell apart the devices behind one NAT address, and the programs of one device.
   */
  public record Key(String address, String client, @Nullable String agent, String host) {
    static Key of(ClientRequest connect, String host) {
      String agent = connect.fields().first("User-Agent");
      return new Key(
          NetUtil.toAddressString(connect.client().getAddress()),
          Clients.idOf(connect).name(),
          agent == null ? null : agent.substring(0, Math.min(agent.length(), MAX_AGENT_CHARS)),
          host);
    }
  }

  /** A client whose CONNECTs to a host are being tunnelled, and for how much longer. */
  public record Tunnelled(Key key, Duration left) {}

  private static final class Entry {
    final Key key;
    @Nullable Long acceptedAtNanos;
    @Nullable Long closedAtNanos;
    long refusedAtNanos;
    long termNanos;

    Entry(Key key) {
      this.key = key;
    }

    long leftNanos(long now) {
      return termNanos == 0 ? 0 : termNanos - (now - refusedAtNanos);
    }
  }

  private final Uptime uptime;

  /** Apart, so that the many clients that accept cannot push out the few that refuse. */
  private final LruTable<Key, Entry> refusing = new LruTable<>(MAX_ENTRIES);

  private final LruTable<Key, Entry> others = new LruTable<>(MAX_ENTRIES);
  private long count;
  private long minuteStartNanos;
  private int linesThisMinute;

  public CertificateRefusals(Uptime uptime) {
    this.uptime = uptime;
    this.minuteStartNanos = uptime.nanos();
  }

  /** How often a client has been found to refuse. */
  public synchronized long count() {
    return count;
  }

  /** The latest first. */
  public synchronized List<Tunnelled> tunnelled() {
    long now = uptime.nanos();
    List<Tunnelled> all = new ArrayList<>();
    for (Entry entry : refusing.values()) {
      if (entry.leftNanos(now) > 0) {
        all.add(new Tunnelled(entry.key, Duration.ofNanos(entry.leftNanos(now))));
      }
    }
    Collections.reverse(all);
    return all;
  }

  long nanos() {
    return uptime.nanos();
  }

  synchronized boolean isTunnelled(Key key) {
    Entry entry = refusing.peek(key);
    return entry != null && entry.leftNanos(uptime.nanos()) > 0;
  }

  /** Takes the outcome of a connection whose CONNECT came at the given time. */
  synchronized void note(Key key, Outcome outcome, long startNanos) {
    if (outcome == Outcome.UNUSED || isTunnelled(key)) {
      return;
    }
    long now = uptime.nanos();
    Entry entry = refusing.peek(key);
    if (entry == null) {
      entry = Objects.requireNonNullElseGet(others.peek(key), () -> new Entry(key));
      others.put(key, entry);
    }
    if (outcome == Outcome.ACCEPTED) {
      entry.acceptedAtNanos = now;
      entry.closedAtNanos = null;
    } else if (outcome == Outcome.REFUSED) {
      refuse(entry, now, "refused");
    } else if (!isWithin(entry.acceptedAtNanos, MINUTE_NANOS, now)) {
      // A browser drops its spare connections all together. A client that pins tries again.
      Long closedAt = entry.closedAtNanos;
      if (closedAt == null || !isWithin(closedAt, LONGEST_TERM_NANOS, now)) {
        entry.closedAtNanos = now;
      } else if (startNanos - closedAt >= 0) {
        refuse(entry, now, "twice closed its connection on seeing");
      }
    }
  }

  /** Where the same key has also accepted, it stands for several devices, and terms stay short. */
  private void refuse(Entry entry, long now, String how) {
    boolean shared = isWithin(entry.acceptedAtNanos, LONGEST_TERM_NANOS, now);
    entry.termNanos =
        shared || entry.termNanos == 0
            ? FIRST_TERM_NANOS
            : Math.min(entry.termNanos * TERM_GROWTH, LONGEST_TERM_NANOS);
    entry.refusedAtNanos = now;
    entry.closedAtNanos = null;
    others.remove(entry.key);
    refusing.put(entry.key, entry);
    count++;
    if (now - minuteStartNanos >= MINUTE_NANOS) {
      minuteStartNanos = now;
      linesThisMinute = 0;
    }
    if (++linesThisMinute <= MAX_LINES_A_MINUTE) {
      LOG.warn(
          "A client at {} {} the site's certificate for {}, and is tunnelled there for {} min",
          entry.key.address(),
          how,
          entry.key.host(),
          entry.termNanos / MINUTE_NANOS);
    }
  }

  private static boolean isWithin(@Nullable Long thenNanos, long spanNanos, long now) {
    return thenNanos != null && now - thenNanos < spanNanos;
  }
}
