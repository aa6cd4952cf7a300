package wayside.node.disk;

import java.util.List;
import java.util.OptionalLong;
import wayside.core.store.DocumentId;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;

/**
 * What is kept beside a body.
 *
 * @param id equal to {@link #resource} unless the response has Vary, or this is a piece
 * @param ageNanos only a lower bound unless {@code ageIsKnown}
 * @param freshForNanos what remains, so 0 or less once stale. Metadata that comes from the disk is
 *     never fresh while its age is unknown
 */
public record DiskMetadata(
    DocumentId id,
    Url url,
    ResponseHead head,
    List<String> varyFields,
    long ageNanos,
    boolean ageIsKnown,
    long freshForNanos) {
  public DiskMetadata {
    varyFields = List.copyOf(varyFields);
  }

  /** What all variants and pieces of the URL share. */
  DocumentId resource() {
    return varyFields.isEmpty() && head.status() != 206 ? id : DocumentId.of(url.toString());
  }

  /** This metadata after some time has passed. If that time is empty, the age becomes unknown. */
  DiskMetadata agedBy(OptionalLong elapsedNanos) {
    boolean known = ageIsKnown && ageNanos >= 0 && elapsedNanos.isPresent();
    long elapsed = elapsedNanos.orElse(0);
    long age = Math.min(Math.max(ageNanos, 0), Long.MAX_VALUE - elapsed) + elapsed;
    long freshFor = Math.max(freshForNanos, Long.MIN_VALUE + elapsed) - elapsed;
    return new DiskMetadata(
        id, url, head, varyFields, age, known, known ? freshFor : Math.min(freshFor, 0));
  }
}
