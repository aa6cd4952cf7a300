package wayside.node.proxy;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import wayside.core.message.NodeId;
import wayside.core.station.Passing;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.FieldNames;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;
import wayside.node.rules.Resumption;
import wayside.node.rules.StoredHead;
import wayside.node.station.CopyFinder;
import wayside.node.station.PeerResult.PeerCopy;
import wayside.node.store.StorableResponse;
import wayside.node.uplink.MeshPath;

/**
 * Finishes a peer's copy from another holder, when the peer has failed and the origin cannot supply
 * the rest. The other copy must have the same strong validator, or else begin with the very bytes
 * that were passed on. Either way, what is read is one holder's body from first byte to last.
 */
final class PeerResumer {
  private static final int MAX_HOLDERS = 3;

  /** With the Content fields, these describe the bytes and not the exchange that brought them. */
  private static final FieldNames OF_THE_BODY =
      FieldNames.of("ETag", "Last-Modified", "Digest", "Repr-Digest", "Location");

  private final CopyFinder finder;
  private final Uptime uptime;

  PeerResumer(CopyFinder finder, Uptime uptime) {
    this.finder = finder;
    this.uptime = uptime;
  }

  StorableResponse resumable(StorableResponse sent, ProxyRequest request, MeshPath path) {
    Body body = sent.body();
    Passing.Source source = path.source();
    if (source == null || body instanceof Body.Held || body.length() < 0) {
      return sent;
    }
    Transfer transfer = new Transfer(sent, request, source.holder());
    Flux<byte[]> chunks = body.chunks().doOnNext(transfer::passedOn).onErrorResume(transfer::rest);
    return new StorableResponse(
        sent.key(),
        sent.head(),
        new Body.Streamed(chunks, body.length(), body::discard),
        sent.hops());
  }

  private static Fields describingBody(ResponseHead head) {
    return head.fields()
        .without(
            name ->
                !OF_THE_BODY.contains(name)
                    && !name.regionMatches(true, 0, "Content-", 0, "Content-".length()))
        .without("Content-Length"); // The lengths are compared, whether or not they were stated.
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java platform has SHA-256", e);
    }
  }

  /** One body on its way. Only one source at a time feeds it. */
  private final class Transfer {
    private final StorableResponse sent;
    private final ProxyRequest request;
    private final NodeId firstHolder;

    /** Of the bytes passed on. Null if a strong validator proves the version, at no cost. */
    private final @Nullable MessageDigest digest;

    private long delivered;

    Transfer(StorableResponse sent, ProxyRequest request, NodeId firstHolder) {
      this.sent = sent;
      this.request = request;
      this.firstHolder = firstHolder;
      this.digest =
          Resumption.of(sent.head().head(), sent.body().length()).isPresent() ? null : sha256();
    }

    void passedOn(byte[] chunk) {
      delivered += chunk.length;
      if (digest != null) {
        digest.update(chunk);
      }
    }

    Flux<byte[]> rest(Throwable failure) {
      return finder
          .ask(
              finder.stationsInReach(),
              request.head(),
              request.caller().address(),
              CopyFinder.ANY_AGE)
          .flatMapMany(
              copies -> restFrom(copies).doFinally(end -> copies.forEach(PeerCopy::discard)))
          .concatWith(Flux.defer(() -> isComplete() ? Flux.empty() : Flux.error(failure)));
    }

    /** The holder that failed comes last: it may have been only the way to it that broke. */
    private Flux<byte[]> restFrom(List<PeerCopy> copies) {
      List<PeerCopy> tried =
          copies.stream()
              .filter(this::mayBeSame)
              .sorted(Comparator.comparing(this::isFirstHolders))
              .limit(MAX_HOLDERS)
              .toList();
      copies.stream().filter(copy -> !tried.contains(copy)).forEach(PeerCopy::discard);
      return Flux.fromIterable(tried)
          .concatMap(
              copy ->
                  isComplete() ? Flux.<byte[]>empty() : after(delivered, copy).onErrorComplete(),
              0);
    }

    /**
     * A stale copy from another exchange with the origin may be an old version with the same start.
     */
    private boolean mayBeSame(PeerCopy copy) {
      StoredHead other = copy.storable().head();
      ResponseHead own = sent.head().head();
      boolean current =
          digest == null
              ? Resumption.strongValidator(other.head()).isPresent()
              : other.isFresh(uptime.nanos()) || other.head().fields().equals(own.fields());
      return current
          && copy.storable().key().equals(sent.key())
          && copy.storable().body().length() == sent.body().length()
          && other.head().status() == own.status()
          && describingBody(other.head()).equals(describingBody(own));
    }

    private boolean isFirstHolders(PeerCopy copy) {
      Passing.Source source = copy.path().source();
      return source != null && source.holder().equals(firstHolder);
    }

    /** The copy's bytes from the offset on, or an error if those before it are not the same. */
    private Flux<byte[]> after(long offset, PeerCopy copy) {
      Prefix prefix = new Prefix(offset, digest);
      return copy.storable()
          .body()
          .chunks()
          .map(prefix::strip)
          .filter(chunk -> chunk.length > 0)
          .doOnNext(this::passedOn);
    }

    private boolean isComplete() {
      return delivered == sent.body().length();
    }
  }

  /** The part of another copy that has been passed on already. */
  private static final class Prefix {
    private final MessageDigest seen = sha256();
    private final byte @Nullable [] expected;
    private long left;

    Prefix(long length, @Nullable MessageDigest passedOn) {
      this.left = length;
      try {
        this.expected = passedOn == null ? null : ((MessageDigest) passedOn.clone()).digest();
      } catch (CloneNotSupportedException e) {
        throw new IllegalStateException("this platform's SHA-256 cannot be copied", e);
      }
    }

    byte[] strip(byte[] chunk) {
      if (left == 0) {
        return chunk;
      }
      int count = (int) Math.min(left, chunk.length);
      left -= count;
      if (expected != null) {
        seen.update(chunk, 0, count);
        if (left == 0 && !MessageDigest.isEqual(expected, seen.digest())) {
          throw new IllegalStateException("the other copy begins with other bytes");
        }
      }
      return Arrays.copyOfRange(chunk, count, chunk.length);
    }
  }
}
