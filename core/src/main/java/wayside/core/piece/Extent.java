package wayside.core.piece;

/** A document's bytes from {@code start} up to, but without, {@code end}. It is never empty. */
public record Extent(long start, long end) {
  public Extent {
    if (start < 0 || end <= start || end > DocumentVersion.MAX_LENGTH) {
      throw new IllegalArgumentException("bytes " + start + " to " + end + " are no extent");
    }
  }

  public long length() {
    return end - start;
  }

  public boolean contains(long offset) {
    return start <= offset && offset < end;
  }
}
