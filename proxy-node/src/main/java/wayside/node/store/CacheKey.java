package wayside.node.store;

import wayside.core.store.DocumentId;
import wayside.node.http.RequestHead;
import wayside.node.http.Url;
import wayside.node.rules.Vary;

/**
 * Names one response. Every node derives the same ids, and no id gives away a URL or a cookie.
 *
 * @param resource stands for the URL, with all its variants
 * @param id equal to {@code resource} unless the response varies
 */
public record CacheKey(Url url, DocumentId resource, DocumentId id) {
  /** The key of a response that does not vary. */
  public static CacheKey of(Url url) {
    DocumentId resource = DocumentId.of(url.toString());
    return new CacheKey(url, resource, resource);
  }

  /** The key of the variant that this request chooses. */
  public CacheKey variant(RequestHead request, Vary vary) {
    // No URL has a line break in it, so no URL can pose as a variant of another.
    return withId(
        vary.equals(Vary.NONE) ? resource : DocumentId.of(url + "\n" + vary.key(request.fields())));
  }

  public CacheKey withId(DocumentId variant) {
    return variant.equals(id) ? this : new CacheKey(url, resource, variant);
  }

  public boolean isVariant() {
    return !id.equals(resource);
  }
}
