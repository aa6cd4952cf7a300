package wayside.node.store;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Piece;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.rules.Negotiation;
import wayside.node.rules.StoredHead;
import wayside.node.rules.Vary;
import wayside.node.rules.Versions;

/**
 * Names one response. Every node derives the same ids, and no id gives away a URL or a cookie.
 *
 * @param resource stands for the URL, with all its variants
 * @param id equal to {@code resource} unless the response varies, or this is a piece
 * @param piece as it was planned, if this names a piece of the response
 */
public record CacheKey(Url url, DocumentId resource, DocumentId id, @Nullable Piece piece) {
  /** The key of a response that does not vary. */
  public static CacheKey of(Url url) {
    DocumentId resource = DocumentId.of(url.toString());
    return new CacheKey(url, resource, resource, null);
  }

  /** The key of the variant for exactly these request fields. */
  public CacheKey variant(RequestHead request, Vary vary) {
    // No URL has a line break in it, so no URL can pose as a variant of another.
    return withId(
        vary.equals(Vary.NONE) ? resource : DocumentId.of(url + "\n" + vary.key(request.fields())));
  }

  /** The keys under which a response to this request may be stored, the most widely shared last. */
  public List<CacheKey> variants(RequestHead request, Vary vary) {
    Fields sorted = Negotiation.withSortedTypes(request.fields(), vary);
    return Stream.of(request.fields(), sorted, Negotiation.withoutCodings(sorted, vary))
        .distinct()
        .map(form -> variant(request.withFields(form), vary))
        .toList();
  }

  /** The key under which to store this response to this request. */
  public CacheKey forStoring(RequestHead request, ResponseHead response, Vary vary) {
    Fields sorted = Negotiation.withSortedTypes(request.fields(), vary);
    Fields form =
        Negotiation.suitsAnyCodings(response) ? Negotiation.withoutCodings(sorted, vary) : sorted;
    return variant(request.withFields(form), vary);
  }

  /** Whether the copy under this key is a variant that the request may be given. */
  public boolean answers(RequestHead request, StoredHead copy) {
    return variants(request, copy.vary()).contains(this) && hasCodingFor(request, copy);
  }

  /** An origin may compress unasked, so the key of uncompressed bodies can hold one that is not. */
  public boolean hasCodingFor(RequestHead request, StoredHead copy) {
    return !isVariant()
        || Negotiation.suitsAnyCodings(copy.head())
        || !isForOtherCodings(request, copy.vary());
  }

  boolean isForOtherCodings(RequestHead request, Vary vary) {
    Fields sorted = Negotiation.withSortedTypes(request.fields(), vary);
    Fields plain = Negotiation.withoutCodings(sorted, vary);
    return !plain.equals(sorted) && equals(variant(request.withFields(plain), vary));
  }

  public CacheKey withId(DocumentId variant) {
    return variant.equals(id) ? this : new CacheKey(url, resource, variant, null);
  }

  public boolean isVariant() {
    return piece == null && !id.equals(resource);
  }

  CacheKey ofPiece(Piece part) {
    return new CacheKey(url, resource, part.id(), part);
  }

  /** Null if a response with this head and length cannot be joined from pieces. */
  public @Nullable DocumentVersion versionOf(ResponseHead head, long length) {
    return Versions.identityOf(head, length)
        .map(identity -> new DocumentVersion(resource, id, DocumentId.of(identity), length))
        .orElse(null);
  }
}
