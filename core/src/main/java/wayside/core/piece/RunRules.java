package wayside.core.piece;

/** When a run, which is one request for consecutive missing bytes, begins, is cut and ends. */
public final class RunRules {
  /** A whole download that nobody reads is finished if it has no more than this to go. */
  public static final long FINISH_UNREAD_BYTES = 16 << 20;

  /** A reader fails once this many of its requests to the origin in a row were in vain. */
  public static final int MAX_VAIN_ORIGIN_REQUESTS = 2;

  /** Any run with so little to go is finished, which saves its connection. */
  private static final long FINISH_ANY_BYTES = 64 * 1024;

  /** A run that meets this many held bytes ends, and does not fetch them again. */
  private static final long STOP_AT_HELD_BYTES = 256 * 1024;

  private RunRules() {}

  /**
   * The bytes of a new run, for a reader that lacks the first of those that it has yet to read.
   *
   * @param own what the reader's station holds and is fetching
   */
  public static Extent toClaim(DocumentVersion version, Extent unread, PieceMap own) {
    long end = Math.max(unread.end(), unread.start() + Piece.SMALL_BYTES);
    return own.upToSupply(new Extent(unread.start(), Math.min(end, version.length())));
  }

  /**
   * A run's next piece, which stops where the station has the bytes from elsewhere.
   *
   * @param rest what the run has yet to bring
   * @param begun whether an earlier piece of the run is there to overlap with
   * @param others what the station holds, and its other runs
   */
  public static Piece nextPiece(
      DocumentVersion version, Extent rest, boolean begun, PieceMap others) {
    long start = rest.start() - (begun ? Piece.OVERLAP_BYTES : 0);
    long end = Math.min(others.upToSupply(rest).end() + Piece.OVERLAP_BYTES, rest.end());
    return Piece.firstOf(version, new Extent(start, end));
  }

  /** Whether a run ends because this many of its next bytes are held already. */
  public static boolean stopsAtHeld(long heldBytes) {
    return heldBytes >= STOP_AT_HELD_BYTES;
  }

  /** Whether a run whose pieces are kept goes on after its last reader has left. */
  public static boolean finishesUnread(long bytesToGo, boolean wholeDownload) {
    return bytesToGo <= (wholeDownload ? FINISH_UNREAD_BYTES : FINISH_ANY_BYTES);
  }

  /** Whether a request got its reader nowhere, given the byte that the reader now lacks. */
  public static boolean wasInVain(Extent asked, long missing) {
    return missing < Math.min(asked.end(), asked.start() + Piece.SMALL_BYTES);
  }
}
