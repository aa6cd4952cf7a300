package wayside.node.store;

import wayside.core.store.DocumentId;
import wayside.node.http.Url;

/** Which documents are to be forgotten. */
public sealed interface Purge {
  Purge EVERYTHING = new Prefix("");

  static Purge of(Url url) {
    return new Resource(CacheKey.of(url).resource());
  }

  /** One URL, in all its variants. */
  record Resource(DocumentId resource) implements Purge {}

  /** One variant, and only where its copy is the response with this fingerprint: a portal's. */
  record Retraction(DocumentId resource, DocumentId document, DocumentId fingerprint)
      implements Purge {}

  /** Every URL whose normal form begins with this text. */
  record Prefix(String text) implements Purge {
    boolean covers(Url url) {
      return url.toString().startsWith(text);
    }
  }
}
