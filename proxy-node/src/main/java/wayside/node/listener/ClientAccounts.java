package wayside.node.listener;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import wayside.node.http.ProxyError;
import wayside.node.wire.ConnectionBudget;
import wayside.node.wire.Link;
import wayside.node.wire.Overload;

/**
 * What each client address has of a listener's connections, requests and memory. No share is fixed:
 * an address may have most of what is free, because it may be a whole school behind a NAT. A hit in
 * memory never comes here.
 */
final class ClientAccounts {
  /** As many as may be under way to origins. */
  private static final int SHARED_REQUESTS = 2_048;

  /** Not every request needs an origin, so any address may have this many, up to the total. */
  private static final int MODEST_REQUESTS = 16;

  private static final int MAX_REQUESTS = 8_192;

  /** A waiting request's objects, and the least buffers that its transfer will need. */
  private static final int WAITING_BYTES = 14 * 1024;

  private final ConnectionBudget budget;
  private final int maxConnections;
  private final Map<InetAddress, Account> accounts = new HashMap<>();
  private int connections;
  private int requests;

  ClientAccounts(ConnectionBudget budget, int maxConnections) {
    this.budget = budget;
    this.maxConnections = maxConnections;
  }

  /** An admitted connection. */
  record Admitted(Link link, ClientAccount account) {}

  /**
   * Opens a link on the account of an address, where it counts until it closes.
   *
   * @throws ProxyError if the address may have no more
   */
  synchronized Admitted admit(InetAddress address, Function<ConnectionBudget.Account, Link> open) {
    Account known = accounts.get(address);
    Account account = known == null ? new Account(address) : known;
    if (connections == maxConnections) {
      throw refusal(
          Overload.Action.REFUSED_CONNECTION,
          "this proxy already has " + connections + " connections");
    }
    int held = account.links.size();
    if (!ConnectionBudget.isWithinShare(held, maxConnections - connections)) {
      throw refusal(
          Overload.Action.REFUSED_CONNECTION,
          account.name() + " already has " + held + " connections");
    }
    account.requireMemory(Overload.Action.REFUSED_CONNECTION);
    Link link = open.apply(account.memory);
    accounts.put(address, account);
    account.links.add(link);
    connections++;
    link.channel().closeFuture().addListener(done -> account.remove(link));
    return new Admitted(link, account);
  }

  /**
   * While the budget is nearly spent, resets connections that took nothing since the last call,
   * those of the greediest address first. Transfers can outgrow what they were admitted with.
   */
  void resetStalled() {
    if (budget.isNearlySpent()) {
      for (Holder holder : greediestFirst()) {
        holder.links().forEach(link -> link.run(() -> resetIfStalled(link, holder.name())));
      }
    }
  }

  private record Holder(String name, long bytes, List<Link> links) {}

  private synchronized List<Holder> greediestFirst() {
    List<Holder> holders = new ArrayList<>();
    for (Account account : accounts.values()) {
      holders.add(
          new Holder(account.name(), account.memory.heldBytes(), List.copyOf(account.links)));
    }
    holders.sort(Comparator.comparingLong(Holder::bytes).reversed());
    return holders;
  }

  private void resetIfStalled(Link link, String name) {
    if (link.checkStalled() && budget.isNearlySpent()) {
      String what = "reset a connection of " + name + ", which was not reading";
      budget.overload().note(Overload.Action.RESET_STALLED, what);
      link.abort(new IOException(what));
    }
  }

  private ProxyError refusal(Overload.Action action, String cause) {
    budget.overload().note(action, cause);
    return new ProxyError(503, "connection_limit_reached", cause);
  }

  private final class Account implements ClientAccount {
    private final InetAddress address;
    private final ConnectionBudget.Account memory = budget.newAccount();
    private final Set<Link> links = new HashSet<>();
    private int ownRequests;

    Account(InetAddress address) {
      this.address = address;
    }

    @Override
    public Runnable beginWaiting(int bytes) {
      synchronized (ClientAccounts.this) {
        if (requests >= MAX_REQUESTS) {
          throw refusal(
              Overload.Action.REFUSED_REQUEST, requests + " requests are already waiting here");
        }
        if (ownRequests >= MODEST_REQUESTS
            && !ConnectionBudget.isWithinShare(ownRequests, SHARED_REQUESTS - requests)) {
          throw refusal(
              Overload.Action.REFUSED_REQUEST,
              name() + " already has " + ownRequests + " requests under way");
        }
        requireMemory(Overload.Action.REFUSED_REQUEST);
        return begin(WAITING_BYTES + bytes);
      }
    }

    @Override
    public Runnable beginTransfer() {
      return begin(0);
    }

    private Runnable begin(long bytes) {
      change(1, bytes);
      return () -> change(-1, -bytes);
    }

    private void change(int moreRequests, long moreBytes) {
      synchronized (ClientAccounts.this) {
        ownRequests += moreRequests;
        requests += moreRequests;
        memory.spend(moreBytes);
        closeIfUnused();
      }
    }

    void remove(Link link) {
      synchronized (ClientAccounts.this) {
        links.remove(link);
        connections--;
        closeIfUnused();
      }
    }

    void requireMemory(Overload.Action action) {
      if (!memory.mayGrow()) {
        throw refusal(
            action,
            "memory is short, and "
                + name()
                + " holds "
                + (memory.heldBytes() >> 10)
                + " KB of it");
      }
    }

    String name() {
      return NetUtil.toAddressString(address);
    }

    private void closeIfUnused() {
      if (links.isEmpty() && ownRequests == 0) {
        accounts.remove(address, this);
      }
    }
  }
}
