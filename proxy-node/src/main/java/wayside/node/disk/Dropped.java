package wayside.node.disk;

import java.util.Locale;

/** The kinds of work that the disk tier may leave undone. */
public enum Dropped {
  /** A document or a piece was refused, or its write failed. */
  WRITE,
  /** A file kept its old head after a revalidation, and will be revalidated again. */
  UPDATE,
  /** A lookup was answered as a miss, without a look at the disk. */
  LOOKUP;

  public String label() {
    return "disk-" + name().toLowerCase(Locale.ROOT);
  }
}
