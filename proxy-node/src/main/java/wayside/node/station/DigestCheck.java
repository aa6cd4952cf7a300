package wayside.node.station;

import java.security.MessageDigest;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.Redaction;
import wayside.node.http.Url;
import wayside.node.metrics.Meters;
import wayside.node.purge.Purges;
import wayside.node.recipe.ContentDigest;
import wayside.node.recipe.Recipes;
import wayside.node.store.StorableResponse;

/**
 * Holds a body to the digest in its URL. The bytes flow as they come, but the last of a body that
 * does not match never do: to the store and to a client, that is a transfer which broke off.
 */
public final class DigestCheck {
  private static final Logger LOG = LoggerFactory.getLogger(DigestCheck.class);

  private final Recipes recipes;
  private final Meters meters;
  private final Purges purges;

  public DigestCheck(Recipes recipes, Meters meters, Purges purges) {
    this.recipes = recipes;
    this.meters = meters;
    this.purges = purges;
  }

  /**
   * The body of a whole document; the same one if its URL has no digest.
   *
   * @param stored whether some of these bytes may be in a store, here or at a peer, before their
   *     end
   */
  public Body checked(Url url, Body body, boolean stored) {
    ContentDigest digest = recipes.ruleFor(url).digest();
    if (digest == null) {
      return body;
    }
    if (body.length() == 0 && !digest.matches(digest.newHasher().digest())) {
      body.discard();
      throw mismatch(url, stored);
    }
    Flux<byte[]> chunks = Flux.defer(() -> hashed(body, digest, () -> mismatch(url, stored)));
    return body.length() == 0 ? body : new Body.Streamed(chunks, body.length(), body::discard);
  }

  /** As above, unless the response does not claim to be the document. */
  public StorableResponse checked(StorableResponse whole, boolean stored) {
    return claimsToBeWhole(whole.head().head().status())
        ? new StorableResponse(
            whole.key(),
            whole.head(),
            checked(whole.key().url(), whole.body(), stored),
            whole.hops())
        : whole;
  }

  /** A client takes any success for the file, and a 203 may be stored as a 200 is. */
  public static boolean claimsToBeWhole(int status) {
    return status / 100 == 2 && status != 206;
  }

  private static Flux<byte[]> hashed(
      Body body, ContentDigest digest, Supplier<ProxyError> mismatch) {
    MessageDigest hasher = digest.newHasher();
    AtomicLong received = new AtomicLong();
    Runnable verify =
        () -> {
          if (!digest.matches(hasher.digest())) {
            throw mismatch.get();
          }
        };
    Flux<byte[]> chunks =
        body.chunks()
            .doOnNext(
                chunk -> {
                  hasher.update(chunk);
                  if (chunk.length > 0 && received.addAndGet(chunk.length) == body.length()) {
                    verify.run();
                  }
                });
    return body.length() == Body.UNKNOWN_LENGTH ? chunks.doOnComplete(verify) : chunks;
  }

  private ProxyError mismatch(Url url, boolean stored) {
    LOG.warn(
        "Dropped {}, which does not match the digest in its URL", Redaction.of(url.toString()));
    meters.digestMismatched();
    if (stored) {
      purges.invalidate(url);
    }
    return new ProxyError(
        502, "http_protocol_error", "the body does not match the digest in its URL");
  }
}
