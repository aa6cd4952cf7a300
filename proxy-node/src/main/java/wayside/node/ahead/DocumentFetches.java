package wayside.node.ahead;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.message.NodeId;
import wayside.core.message.Upcoming;
import wayside.core.miss.DocumentRequest;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.piece.Piece;
import wayside.core.station.Fetched;
import wayside.core.station.Keep;
import wayside.node.http.Body;
import wayside.node.http.RequestHead;
import wayside.node.station.LiveStation;
import wayside.node.station.PeerResult.PeerCopy;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.store.IncomingDocument;
import wayside.node.store.StorableResponse;
import wayside.node.store.StorePlan;
import wayside.node.store.Tiers;
import wayside.node.uplink.LocalOnly;
import wayside.node.uplink.LowPriority;

/** Brings one upcoming document into the store, from the origin or a neighbour. */
final class DocumentFetches {
  private static final long MAX_BYTES = 32 << 20;

  /** Ends a body that trickles for ever. */
  private static final Duration MAX_TIME = Duration.ofMinutes(5);

  private final Tiers tiers;
  private final LiveStation station;
  private final Loader loader;

  DocumentFetches(Tiers tiers, LiveStation station, Loader loader) {
    this.tiers = tiers;
    this.station = station;
    this.loader = loader;
  }

  /** Null if it is too large to be worth a try. A stated size is only a guess, or a lie. */
  InFlight.@Nullable Entry entryFor(Upcoming document, Locator locator) {
    Extent range = locator.location().range();
    long bytes = range == null ? document.sizeBytes() : range.length();
    if (bytes > MAX_BYTES || !tiers.fits(bytes)) {
      return null;
    }
    long limit =
        range == null ? Math.min(MAX_BYTES, 4 * Math.max(bytes, Piece.BYTES)) : bytes + Piece.BYTES;
    CacheKey key = tiers.keyOf(locator.request());
    return new InFlight.Entry(key, range, new LowPriority(limit, false));
  }

  /** It always gives a result. */
  Mono<Fetched> fetch(
      InFlight.Entry entry, Upcoming document, Locator locator, @Nullable NodeId from) {
    AtomicLong bytes = new AtomicLong();
    Mono<Boolean> stored =
        Mono.defer(
            () ->
                from != null && entry.range() == null
                    ? copy(
                        entry,
                        DocumentRequest.toCopy(document.document(), station.id(), from),
                        locator,
                        bytes)
                    : from == null
                        ? load(entry, locator, true, bytes)
                        : ensureHead(entry, locator)
                            .then(Mono.defer(() -> load(entry, locator, false, bytes))));
    return stored
        .timeout(MAX_TIME)
        .onErrorReturn(false)
        .defaultIfEmpty(false)
        .map(
            isStored -> {
              entry.priority().cancel(); // Whatever is left of it must not go on unwatched.
              long uplinkBytes = entry.priority().receivedBytes();
              return new Fetched(isStored, Math.max(bytes.get(), uplinkBytes), uplinkBytes);
            });
  }

  /** Peers send pieces only of a version that is known here, and one byte tells which that is. */
  private Mono<Void> ensureHead(InFlight.Entry entry, Locator locator) {
    if (isHere(entry.key())) {
      return Mono.empty();
    }
    RequestHead plain = locator.request();
    return loader
        .load(
            plain.withFields(plain.fields().with("Range", "bytes=0-0")),
            entry.caller(locator.local()))
        .doOnNext(answer -> answer.response().body().discard())
        .then();
  }

  /** Pieces are found at whichever station has them, so only the origin can be ruled out. */
  private Mono<Boolean> load(
      InFlight.Entry entry, Locator locator, boolean mayAskOrigin, AtomicLong bytes) {
    RequestHead plain = locator.request();
    RequestHead request =
        mayAskOrigin
            ? plain
            : plain.withFields(plain.fields().plus("Cache-Control", "only-if-cached"));
    return loader
        .load(request, entry.caller(locator.local()))
        .flatMap(
            answer -> {
              CachedDocument document = answer.document();
              Body body = answer.response().body();
              boolean usable = document != null && answer.response().head().status() < 300;
              if (document == null || !usable || (answer.wasHere() && holds(document, entry))) {
                body.discard();
                return Mono.just(usable);
              }
              return limited(body.chunks(), entry)
                  .doOnNext(chunk -> bytes.set(answer.fetchedPieceBytes().getAsLong()))
                  .then(Mono.fromSupplier(() -> holds(document, entry)));
            });
  }

  private boolean holds(CachedDocument document, InFlight.Entry entry) {
    DocumentVersion version = document.piecedVersion();
    if (version == null) {
      return tiers.mayHold(document.key().resource());
    }
    Extent range = entry.range() == null ? new Extent(0, version.length()) : entry.range();
    long heldUpTo = tiers.pieces().held(version, range.start()).endOf(range.start());
    return heldUpTo >= Math.min(range.end(), version.length());
  }

  private Mono<Boolean> copy(
      InFlight.Entry entry, DocumentRequest wanted, Locator locator, AtomicLong bytes) {
    if (isHere(entry.key())) {
      return Mono.just(true);
    }
    return station
        .peers()
        .copyOf(wanted)
        .flatMap(
            copy -> {
              boolean here = isHere(copy.storable().key()); // A client has got it meanwhile.
              if (here || !isWhatWasAskedFor(copy, entry, locator)) {
                copy.discard();
                return Mono.just(here);
              }
              return store(copy, entry, bytes);
            });
  }

  private boolean isHere(CacheKey key) {
    return tiers.arriving(key.id()) != null || tiers.shareable(key.id()) != null;
  }

  private static boolean isWhatWasAskedFor(PeerCopy copy, InFlight.Entry entry, Locator locator) {
    StorableResponse sent = copy.storable();
    return sent.key().equals(entry.key().variant(locator.request(), sent.head().vary()))
        && (locator.local() || !LocalOnly.isMarked(sent.head().head().fields()))
        && entry.priority().allows(sent.body().length());
  }

  private Mono<Boolean> store(PeerCopy copy, InFlight.Entry entry, AtomicLong bytes) {
    StorableResponse sent = copy.storable();
    Flux<byte[]> chunks =
        limited(sent.body().chunks(), entry).doOnNext(chunk -> bytes.addAndGet(chunk.length));
    Body body = new Body.Streamed(chunks, sent.body().length(), copy::discard);
    IncomingDocument incoming =
        tiers.receive(
            new StorableResponse(sent.key(), sent.head(), body, sent.hops()),
            new StorePlan(Keep.PRIMARY, true, copy.path().validatedAtNanos(), null));
    incoming.start();
    return incoming.storedBytes().hasElement();
  }

  private static Flux<byte[]> limited(Flux<byte[]> chunks, InFlight.Entry entry) {
    AtomicLong count = new AtomicLong();
    return chunks.handle(
        (chunk, sink) -> {
          if (entry.isWanted() && entry.priority().allows(count.addAndGet(chunk.length))) {
            sink.next(chunk);
          } else {
            sink.error(new IOException("a fetch ahead was cancelled, or is too large"));
          }
        });
  }
}
