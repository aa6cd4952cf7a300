package wayside.core.scheme.adaptive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Digest;
import wayside.core.message.Fingerprints;
import wayside.core.message.NodeId;
import wayside.core.message.Rewind;
import wayside.core.station.Parameter;
import wayside.core.station.Routes.Route;
import wayside.core.station.Station;
import wayside.core.store.DocumentId;
import wayside.core.time.Clock;

/** What the stations of the {@link DigestPeers} have said that they hold. */
final class Digests {
  /** All digests together hold at most this many full ones, and half of that is for neighbours. */
  private static final int FULL_DIGESTS = 8;

  /** A station that runs another scheme never answers. */
  private static final int MAX_REMINDERS = 4;

  private static final class Account {
    FingerprintTable prints;
    long mark = Digest.START;

    /** Runs while a step is known to be missing. */
    Clock.Timer reminder = () -> {};

    /** Null while the station is not one of the {@link DigestPeers}. */
    @Nullable Route route;

    long leftAtNanos;

    Account(FingerprintTable prints) {
      this.prints = prints;
    }
  }

  private final Station station;
  private final DigestPeers peers;
  private final int maxEntries;
  private final Map<NodeId, Account> accounts = new HashMap<>();
  private List<Account> nearestFirst = List.of();

  /** Of all accounts together. */
  private long entries;

  Digests(Station station, DigestPeers peers) {
    this.station = station;
    this.peers = peers;
    this.maxEntries = station.tuning().count(Parameter.DIGEST_ENTRIES);
  }

  /** The ways to the nearest few stations that list a document and are worth trying. */
  List<Route> holdersOf(DocumentId document, Predicate<Route> worthTrying, int most) {
    int print = Fingerprints.of(document);
    List<Route> holders = new ArrayList<>(most);
    for (int i = 0; i < nearestFirst.size() && holders.size() < most; i++) {
      Account account = nearestFirst.get(i);
      if (account.prints.contains(print)
          && worthTrying.test(Objects.requireNonNull(account.route))) {
        holders.add(account.route);
      }
    }
    return holders;
  }

  boolean lists(NodeId holder, DocumentId document) {
    Account account = accounts.get(holder);
    return account != null && account.prints.contains(Fingerprints.of(document));
  }

  void meet(List<Route> members) {
    for (Account account : nearestFirst) {
      account.route = null;
      account.leftAtNanos = station.nowNanos();
    }
    nearestFirst = members.stream().map(this::admit).toList();
    long patienceNanos =
        accounts.size() > 2 * DigestPeers.MAX_STATIONS
            ? 0
            : station.tuning().nanos(Parameter.LINK_LIFETIME);
    accounts
        .values()
        .removeIf(
            account ->
                account.route == null && station.nowNanos() - account.leftAtNanos >= patienceNanos);
    entries = accounts.values().stream().mapToLong(account -> account.prints.size()).sum();
  }

  void receive(NodeId holder, Digest step) {
    Account account = accounts.get(holder);
    Route route = account == null ? null : account.route;
    if (account == null || route == null) {
      return;
    }
    int before = account.prints.size();
    if (step.from() == Digest.START) {
      account.prints = FingerprintTable.set(station.random());
    } else if (step.from() != account.mark) {
      if (step.to() != account.mark) {
        ask(account, route, MAX_REMINDERS);
      }
      return;
    }
    account.mark = step.to();
    account.reminder.cancel();
    entries -= before;
    for (int i = 0; i < step.removed().size(); i++) {
      account.prints.remove(step.removed().get(i));
    }
    long taken = Math.min(step.added().size(), roomIn(account, route));
    for (int i = 0; i < taken; i++) {
      account.prints.add(step.added().get(i));
    }
    entries += account.prints.size();
  }

  private Account admit(Route member) {
    Account account = accounts.get(member.station());
    if (account == null) {
      account = new Account(FingerprintTable.set(station.random()));
      accounts.put(member.station(), account);
      // The other may not have noticed that this station restarted, and then tells nothing unasked.
      remindLater(account, member, MAX_REMINDERS);
    }
    account.route = member;
    return account;
  }

  private void ask(Account account, Route route, int remindersLeft) {
    station.tell(route.station(), new Rewind(account.mark));
    if (remindersLeft > 0) {
      remindLater(account, route, remindersLeft);
    }
  }

  private void remindLater(Account account, Route route, int remindersLeft) {
    Runnable remind =
        () -> {
          if (account.route != null) {
            ask(account, account.route, remindersLeft - 1);
          }
        };
    long delayNanos = (3 * peers.delayNanos(route.hops())) << (MAX_REMINDERS - remindersLeft);
    account.reminder.cancel();
    account.reminder = station.clock().after(delayNanos, remind);
  }

  /** For an account that has been taken out of the count of entries. */
  private long roomIn(Account account, Route route) {
    long budget = (long) maxEntries * (route.hops() == 1 ? FULL_DIGESTS : FULL_DIGESTS / 2);
    return Math.min(budget - entries, maxEntries) - account.prints.size();
  }
}
