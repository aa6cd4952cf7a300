package wayside.node.store;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.store.DocumentId;
import wayside.node.disk.DiskTier;
import wayside.node.http.Confidentiality;
import wayside.node.http.Url;

/**
 * Which documents this node exchanges with its peers, or lets them hear of. Anyone can be an open
 * peer, or read what is sent to one, so confidential documents need the mesh's key.
 *
 * @param keyed whether every peer has shown that key
 * @param decrypts whether clients reach this store over TLS. If none does, an https URL came in
 *     plain text or from the operator, and its client has no more to lose than with any other
 */
public record Sharing(
    boolean keyed, boolean decrypts, Tiers tiers, MemoryTier memory, @Nullable DiskTier disk) {

  public boolean allows(Url url) {
    return allows(Confidentiality.of(url));
  }

  /** For a document that is held here, or the URL of variants that are. It does no I/O. */
  public boolean allows(DocumentId id) {
    if (keyed) {
      return true;
    }
    Confidentiality known = confidentialityOf(id);
    if (known == null && tiers.varyOf(id) != null) {
      List<DocumentId> variants = memory.variantsOf(id);
      variants = variants.isEmpty() && disk != null ? disk.variantsOf(id) : variants;
      known = variants.isEmpty() ? null : confidentialityOf(variants.get(0));
    }
    return known == null ? !decrypts : allows(known);
  }

  /**
   * Whether to store a peer's copy that no request here has matched. Only a request can show that a
   * variant's id belongs to its URL, so a peer could give it the id of an https document or piece.
   */
  public boolean allowsUnasked(CacheKey key) {
    return !key.isVariant() || allows(Confidentiality.HTTPS);
  }

  private boolean allows(Confidentiality confidentiality) {
    return keyed
        || confidentiality == Confidentiality.NONE
        || (confidentiality == Confidentiality.HTTPS && !decrypts);
  }

  private @Nullable Confidentiality confidentialityOf(DocumentId id) {
    CachedDocument held = memory.peek(id);
    held = held != null ? held : tiers.arriving(id);
    if (held != null) {
      return Confidentiality.of(held.key().url());
    }
    return disk == null ? null : disk.confidentialityOf(id);
  }
}
