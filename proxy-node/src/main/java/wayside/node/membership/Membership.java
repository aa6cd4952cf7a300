package wayside.node.membership;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import wayside.core.message.NodeId;
import wayside.core.station.Parameter;
import wayside.core.station.Tuning;
import wayside.node.http.Url;
import wayside.node.metrics.Meters;
import wayside.node.originMap.Reach;
import wayside.node.peer.Greeting;
import wayside.node.peer.Outbox;
import wayside.node.peer.PeerClient;
import wayside.node.peer.Refusal;
import wayside.node.thread.StationThread;
import wayside.node.thread.Work;

/**
 * Keeps track of which neighbours are up, by greeting them. Two nodes are neighbours if either
 * lists or chooses the other, and they may start in any order. Its state belongs to the station's
 * thread.
 */
public final class Membership {
  public static final int MAX_PEERS = 64;

  private static final Logger LOG = LoggerFactory.getLogger(Membership.class);

  /** Changes of route that come together go out in one greeting. */
  private static final long NEWS_DELAY_NANOS = Duration.ofMillis(10).toNanos();

  private final StationThread thread;
  private final PeerClient client;
  private final Meters meters;
  private final long usualDeadlineNanos;

  private final Contacts contacts = new Contacts();
  private Consumer<Neighbour> onHeartbeat = neighbour -> {};
  private Runnable onChange = () -> {};
  private boolean newsDue;
  private boolean choosing;
  private @Nullable Greeting self;
  private @Nullable String lastRefusal;

  public Membership(StationThread thread, PeerClient client, Tuning tuning, Meters meters) {
    this.thread = thread;
    this.client = client;
    this.meters = meters;
    this.usualDeadlineNanos = thread.unscaled(tuning.nanos(Parameter.QUERY_DEADLINE));
  }

  /** Begins to greet. The result comes when each listed peer has answered or failed once. */
  public Mono<Void> start(Greeting own, List<Url> listed) {
    return thread
        .call(
            () -> {
              self = own;
              listed.stream().distinct().forEach(url -> contacts.add(url, Contact.Tie.LISTED));
              return contacts.all().stream().map(this::greet).toList();
            })
        .flatMap(Mono::when);
  }

  /**
   * Replaces the discovered peers, and gives those of them that are down. One that is left out
   * stays for as long as it wants this node.
   */
  public Mono<Set<Url>> choose(Map<Url, NodeId> peers) {
    return thread.ask(
        Work.GREETING,
        () -> {
          choosing = true;
          contacts.choose(peers).forEach(newcomer -> greet(newcomer).subscribe());
          return contacts.failing();
        });
  }

  public Mono<List<PeerState>> states() {
    return thread.call(() -> contacts.all().stream().map(Contact::state).toList());
  }

  public int neighbourCount() {
    return contacts.neighbours().size();
  }

  /** For any thread: whether this very instance is a neighbour. */
  public boolean knows(NodeId id, String instance) {
    Neighbour neighbour = contacts.neighbour(id);
    return neighbour != null && neighbour.greeting.instance().equals(instance);
  }

  /** For any thread. */
  public @Nullable Neighbour find(NodeId id) {
    return contacts.neighbour(id);
  }

  public Collection<Neighbour> all() {
    return contacts.neighbours();
  }

  /** The listener hears at once when a neighbour comes, goes or tells of other routes. */
  void onChange(Runnable listener) {
    onChange = listener;
  }

  /** Puts these routes in the greetings. If they are news, nobody waits for a heartbeat. */
  void advertise(List<Reach> routes) {
    Greeting own = Objects.requireNonNull(self);
    if (!own.routes().equals(routes)) {
      self = own.withRoutes(routes);
      tellNewsSoon();
    }
  }

  /** Adds a listener that hears of each greeting that passes between this node and a neighbour. */
  public void onHeartbeat(Consumer<Neighbour> listener) {
    onHeartbeat = onHeartbeat.andThen(listener);
  }

  /** For any thread: a request to this neighbour failed, so see at once whether it is there. */
  public void doubt(Neighbour neighbour) {
    recheck(neighbour).subscribe();
  }

  /** As {@link #doubt}, for whoever waits for the verdict. */
  public Mono<Void> recheck(Neighbour neighbour) {
    // A greeting already under way may have been answered before the failure, and proves nothing.
    return askOf(neighbour, contact -> contact.greeting == null ? Mono.just(true) : greet(contact))
        .then(Mono.defer(() -> askOf(neighbour, this::greet)))
        .then();
  }

  private Mono<Boolean> askOf(Neighbour neighbour, Function<Contact, Mono<Boolean>> question) {
    return thread
        .ask(
            Work.GREETING,
            () -> {
              Contact contact = contacts.of(neighbour.id());
              return contact != null && contact.neighbour == neighbour
                  ? question.apply(contact)
                  : Mono.just(true);
            })
        .flatMap(thread::backOnLoop);
  }

  /** For any thread. If another instance has the id, that one is asked whether it still runs. */
  public Mono<Greeting> greeted(Greeting greeting, InetAddress from) {
    return thread
        .ask(
            Work.GREETING,
            () -> {
              Contact rival = contacts.rivalOf(greeting);
              return rival == null ? Mono.just(true) : greet(rival);
            })
        .flatMap(thread::backOnLoop)
        .flatMap(checked -> thread.ask(Work.GREETING, () -> welcome(greeting, from)))
        .switchIfEmpty(Mono.error(new Refusal(503, "this node is too busy")));
  }

  private Greeting welcome(Greeting greeting, InetAddress from) {
    Greeting own = self;
    if (own == null) {
      throw new Refusal(503, "this node is starting");
    }
    if (greeting.instance().equals(own.instance())) {
      return own;
    }
    String host = Objects.requireNonNullElse(greeting.host(), NetUtil.toAddressString(from));
    Url url = Url.parse("http://" + NetUtil.toSocketAddressString(host, greeting.port()));
    String clash = contacts.clashOf(greeting, own.profile().id(), null);
    if (clash != null) {
      if (!clash.equals(lastRefusal)) {
        LOG.warn("Refused the peer at {}: {}", url.authority(), clash);
      }
      lastRefusal = clash;
      throw new Refusal(409, clash);
    }
    Contact contact = contacts.of(greeting.profile().id());
    if (greeting.spare() && (contact == null || contact.tie == Contact.Tie.GUEST)) {
      if (contact != null) {
        drop(contact);
      }
      return own.asSpare();
    }
    meet(contact != null ? contact : contactAt(url), greeting);
    return Objects.requireNonNull(self);
  }

  private void tellNewsSoon() {
    if (!newsDue) {
      newsDue = true;
      thread.real().after(NEWS_DELAY_NANOS, this::tellNews);
    }
  }

  private void tellNews() {
    newsDue = false;
    contacts.all().stream().filter(this::lacksNews).forEach(contact -> greet(contact).subscribe());
  }

  private boolean lacksNews(Contact contact) {
    return contact.neighbour != null && contact.toldSerial < Objects.requireNonNull(self).serial();
  }

  private Contact contactAt(Url url) {
    Contact known = contacts.at(url);
    if (known != null) {
      return known;
    }
    if (contacts.isFull()) {
      throw new Refusal(503, "this node already has " + MAX_PEERS + " peers");
    }
    Contact contact = contacts.add(url, Contact.Tie.GUEST);
    schedule(contact);
    return contact;
  }

  private Mono<Boolean> greet(Contact contact) {
    CompletableFuture<Boolean> done = contact.greeting;
    if (done == null) {
      done = new CompletableFuture<>();
      contact.greeting = done;
      contact.cancelNext();
      Greeting own = Objects.requireNonNull(self);
      contact.toldSerial = own.serial();
      contact.greetedAtNanos = thread.real().nanos();
      client
          .greet(contact.url, choosing && contact.tie == Contact.Tie.GUEST ? own.asSpare() : own)
          .subscribe(
              answer -> thread.execute(() -> conclude(contact, () -> answered(contact, answer))),
              failure -> thread.execute(() -> conclude(contact, () -> failed(contact, failure))));
    }
    return Mono.fromFuture(done, true);
  }

  private void conclude(Contact contact, Runnable outcome) {
    CompletableFuture<Boolean> done = Objects.requireNonNull(contact.greeting);
    contact.greeting = null;
    if (contacts.contains(contact)) {
      outcome.run();
    }
    if (contacts.contains(contact)) {
      schedule(contact);
    }
    if (lacksNews(contact)) {
      tellNewsSoon();
    }
    done.complete(true);
  }

  private void schedule(Contact contact) {
    contact.next = thread.real().after(contact.pauseNanos(), () -> greet(contact).subscribe());
  }

  private void answered(Contact contact, Greeting answer) {
    Greeting own = Objects.requireNonNull(self);
    // A node that drops itself lets one list of peers serve every node.
    if (answer.spare() || answer.instance().equals(own.instance())) {
      drop(contact);
      return;
    }
    if (contact.neighbour != null) {
      contact.neighbour.watch.repliedTo(contact.greetedAtNanos);
    }
    String clash = contacts.clashOf(answer, own.profile().id(), contact);
    Contact twin = contacts.of(answer.profile().id());
    if (clash != null) {
      failed(contact, new Refusal(409, clash));
    } else if (twin == null || twin == contact) {
      meet(contact, answer);
    } else if (twin.tie == Contact.Tie.LISTED) {
      drop(contact);
    } else {
      drop(twin);
      meet(contact, answer);
    }
  }

  private void meet(Contact contact, Greeting greeting) {
    contact.last = greeting;
    contact.failures = 0;
    contact.trouble = null;
    Neighbour neighbour = contact.neighbour;
    if (neighbour == null || !neighbour.isSenderOf(greeting)) {
      markDown(contact);
      NodeId id = greeting.profile().id();
      Runnable doubt = () -> doubtWhoeverIs(id);
      Outbox outbox = new Outbox(client, contact.url, thread.real(), meters, doubt);
      LinkWatch watch = new LinkWatch(thread.real(), usualDeadlineNanos, doubt);
      neighbour = new Neighbour(greeting, contact.url, outbox, watch, thread);
      contacts.markUp(contact, neighbour);
      LOG.info("Neighbour {} is up at {}", id, contact.url.authority());
      onChange.run();
    } else if (greeting.serial() > neighbour.greeting.serial()) {
      neighbour.greeting = greeting;
      onChange.run();
    }
    onHeartbeat.accept(neighbour);
  }

  private void doubtWhoeverIs(NodeId id) {
    Neighbour neighbour = find(id);
    if (neighbour != null) {
      doubt(neighbour);
    }
  }

  private void failed(Contact contact, Throwable failure) {
    if (contact.forgives(failure)) {
      return;
    }
    contact.noteFailure(failure);
    markDown(contact);
    if (contact.isGone()) {
      drop(contact);
    }
  }

  private void drop(Contact contact) {
    markDown(contact);
    contacts.remove(contact);
  }

  private void markDown(Contact contact) {
    Neighbour neighbour = contacts.markDown(contact);
    if (neighbour != null) {
      onChange.run();
      neighbour.markGone();
    }
  }
}
