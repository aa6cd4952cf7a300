package wayside.node.metrics;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import wayside.core.station.Events;
import wayside.core.store.DocumentId;

/** Turns events into Micrometer metrics. No label holds a URL or a client's name. */
public final class Meters implements Events {
  private static final int MAX_UNUSED_PUSHES = 65_536;

  private record BySource(Counter requests, Counter bytes, Timer latency) {}

  private final MeterRegistry registry;
  private final Map<AnswerSource, BySource> bySource = new EnumMap<>(AnswerSource.class);
  private final Counter hops;
  private final Counter neighbourRequests;
  private final Counter relayedRequests;
  private final Counter errors;
  private final Counter uplinkRequests;
  private final Counter uplinkBytes;
  private final Counter documentBytes;
  private final Counter messageBytes;
  private final Counter greetingBytes;
  private final Counter messages;
  private final Counter droppedMessages;
  private final Counter handOffs;
  private final Counter predictionHits;
  private final Counter predictionMisses;
  private final Counter pushedBytes;
  private final Counter pushedBytesUsed;
  private final Counter aheadBytes;
  private final Counter aheadUplinkBytes;
  private final Counter aheadUsedBytes;
  private final Counter aheadWastedBytes;
  private final Counter falseHits;
  private final Counter digestMismatches;
  private final Counter peerFailures;
  private final Counter queryTimeouts;
  private final Map<DocumentId, Long> unusedPushes =
      Caffeine.newBuilder()
          .maximumSize(MAX_UNUSED_PUSHES)
          .executor(Runnable::run)
          .<DocumentId, Long>build()
          .asMap();

  public Meters(MeterRegistry registry) {
    this.registry = registry;
    for (AnswerSource source : AnswerSource.values()) {
      bySource.put(source, register(source));
    }
    hops = counter("hops", "Mesh hops that the answers to clients came over");
    neighbourRequests =
        counter("neighbour.hits", "Client requests that a neighbour's store answered");
    relayedRequests = counter("relayed.requests", "Requests of other nodes' clients");
    errors = counter("errors", "Requests answered with an error of the node's own");
    uplinkRequests = counter("uplink.requests", "Requests that an origin answered");
    uplinkBytes = counter("uplink.bytes", "Body bytes received from origins");
    documentBytes = meshBytes("document");
    messageBytes = meshBytes("message");
    greetingBytes = meshBytes("greeting");
    messages = counter("mesh.messages", "Messages, fetches and replies sent to neighbours");
    droppedMessages = counter("mesh.messages.dropped", "Messages lost to a full queue");
    handOffs = counter("handoffs", "Clients whose context came from a neighbour");
    predictionHits = predictions("hit");
    predictionMisses = predictions("miss");
    pushedBytes = counter("pushed.bytes", "Body bytes copied here ahead of a client");
    pushedBytesUsed = counter("pushed.used.bytes", "Pushed bytes that a client then asked for");
    digestMismatches = counter("digest.mismatches", "Bodies that did not match their URL's digest");
    aheadBytes = counter("ahead.bytes", "Bytes of upcoming documents that were fetched ahead");
    aheadUplinkBytes = counter("ahead.uplink.bytes", "Bytes fetched ahead that crossed the uplink");
    aheadUsedBytes =
        counter("ahead.used.bytes", "Bytes fetched ahead that a client then asked for");
    aheadWastedBytes = counter("ahead.wasted.bytes", "Bytes fetched ahead in vain");
    falseHits = counter("false.hits", "Fetches that a neighbour declined");
    peerFailures = counter("peer.failures", "Fetches from a neighbour that broke down");
    queryTimeouts = counter("query.timeouts", "Searches that ended with a neighbour silent");
  }

  /** A revalidated copy is a request to the origin, with bytes that are local. */
  public void served(AnswerSource request, AnswerSource body, long bytes, long nanos) {
    of(request).requests().increment();
    of(request).latency().record(nanos, TimeUnit.NANOSECONDS);
    servedBytes(body, bytes);
  }

  public void servedBytes(AnswerSource source, long bytes) {
    of(source).bytes().increment((double) bytes);
  }

  /** The answer to a client came over the mesh. */
  public void cameOverMesh(AnswerSource request, int meshHops) {
    hops.increment(meshHops);
    if (request == AnswerSource.PEER && meshHops == 1) {
      neighbourRequests.increment();
    }
  }

  public void digestMismatched() {
    digestMismatches.increment();
  }

  /** Another node's request was answered, which takes a message. */
  public void relayed() {
    relayedRequests.increment();
    messages.increment();
  }

  public void refused() {
    errors.increment();
  }

  public void originAnswered() {
    uplinkRequests.increment();
  }

  public void receivedFromOrigin(long bytes) {
    uplinkBytes.increment((double) bytes);
  }

  public void sentDocument(long bytes) {
    documentBytes.increment((double) bytes);
  }

  /** A request for a document, or the reply to one, crossed a link. */
  public void sentFetch() {
    messages.increment();
  }

  public void sentMessage(int bytes) {
    messages.increment();
    messageBytes.increment(bytes);
  }

  public void sentGreeting(int bytes) {
    greetingBytes.increment(bytes);
  }

  public void droppedMessage() {
    droppedMessages.increment();
  }

  /** Gives what to run each time that work of this kind is skipped because a queue is full. */
  public Runnable shedCounter(String what) {
    return counter("shed", "Work that was skipped because a queue was full", "what", what)
        ::increment;
  }

  public void peerDeclined() {
    falseHits.increment();
  }

  public void peerFailed() {
    peerFailures.increment();
  }

  public void copiedAhead(DocumentId document, long bytes) {
    pushedBytes.increment((double) bytes);
    unusedPushes.put(document, bytes);
  }

  /** A pushed copy counts as used if the first client to want the document is served from it. */
  public void used(DocumentId document, AnswerSource asked) {
    Long bytes = unusedPushes.containsKey(document) ? unusedPushes.remove(document) : null;
    if (bytes != null && asked == AnswerSource.LOCAL) {
      pushedBytesUsed.increment(bytes.doubleValue());
    }
  }

  @Override
  public void fetchedAhead(long bytes, long fromUplinkBytes) {
    aheadBytes.increment((double) bytes);
    aheadUplinkBytes.increment((double) fromUplinkBytes);
  }

  @Override
  public void usedAhead(long bytes) {
    aheadUsedBytes.increment((double) bytes);
  }

  @Override
  public void fetchedInVain(long bytes) {
    aheadWastedBytes.increment((double) bytes);
  }

  @Override
  public void handedOff() {
    handOffs.increment();
  }

  @Override
  public void predictionJudged(boolean hit) {
    (hit ? predictionHits : predictionMisses).increment();
  }

  @Override
  public void pushed(String method, int bodies, int headers) {
    String description = "Documents offered to neighbours ahead of a client";
    counter("pushes", description, "method", method, "part", "body").increment(bodies);
    counter("pushes", description, "method", method, "part", "header").increment(headers);
  }

  @Override
  public void queryTimedOut() {
    queryTimeouts.increment();
  }

  public Counts counts() {
    return new Counts(
        sum(of(AnswerSource.LOCAL).requests()),
        sum(of(AnswerSource.PEER).requests()),
        sum(of(AnswerSource.ORIGIN).requests()),
        sum(of(AnswerSource.LOCAL).bytes()),
        sum(of(AnswerSource.PEER).bytes()),
        sum(of(AnswerSource.ORIGIN).bytes()),
        sum(hops),
        sum(neighbourRequests),
        sum(errors),
        sum(uplinkRequests),
        sum(uplinkBytes),
        sum(documentBytes) + sum(messageBytes),
        sum(messages),
        sum(relayedRequests),
        sum(falseHits),
        sum(peerFailures),
        sum(queryTimeouts),
        sum(handOffs),
        sum(predictionHits) + sum(predictionMisses),
        sum(predictionHits),
        sum(pushedBytes),
        sum(pushedBytesUsed));
  }

  private BySource register(AnswerSource source) {
    String label = source.label();
    Duration[] buckets =
        LongStream.of(1, 2, 5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 10_000, 60_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);
    return new BySource(
        counter("requests", "Client requests, by who had to be asked", "source", label),
        counter("response.bytes", "Body bytes sent to clients, by their source", "source", label),
        Timer.builder("wayside.latency")
            .description("Time from a request's head to its response's last byte")
            .tag("source", label)
            .serviceLevelObjectives(buckets)
            .register(registry));
  }

  private Counter meshBytes(String kind) {
    return counter("mesh.bytes", "Bytes sent to neighbours, less HTTP's own", "kind", kind);
  }

  private Counter predictions(String outcome) {
    return counter("predictions", "Departures that had a forecast", "outcome", outcome);
  }

  private Counter counter(String name, String description, String... tags) {
    return Counter.builder("wayside." + name)
        .description(description)
        .tags(tags)
        .register(registry);
  }

  private BySource of(AnswerSource source) {
    return Objects.requireNonNull(bySource.get(source));
  }

  private static long sum(Counter counter) {
    return (long) counter.count();
  }
}
