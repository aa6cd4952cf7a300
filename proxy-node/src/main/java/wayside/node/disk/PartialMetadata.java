package wayside.node.disk;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.piece.Piece;
import wayside.core.store.DocumentId;
import wayside.node.http.ResponseHead;

/**
 * Marks a file as a piece of a document, or as the head of one, which has no body. The mark is
 * status 206 and a field. No response is stored with that status, so no origin can forge the mark,
 * and a release that knows no pieces serves no such file.
 *
 * @param start of the piece; {@link #HEAD} for the head
 */
public record PartialMetadata(DocumentVersion version, long start) {
  public static final long HEAD = -1;

  private static final int STATUS = 206;
  private static final String FIELD = "Wayside-Partial";

  /** The 1 is the version of this field's format. */
  private static final Pattern VALUE =
      Pattern.compile("1 ([0-9a-f]{32}) ([0-9a-f]{32}) ([0-9]{1,16}) (-1|[0-9]{1,16})");

  /**
   * The mark of a stored head, or null if it has none.
   *
   * @throws IllegalArgumentException if the mark is malformed
   */
  public static @Nullable PartialMetadata of(DiskMetadata metadata) {
    String text = metadata.head().fields().first(FIELD);
    if (metadata.head().status() != STATUS || text == null) {
      return null;
    }
    Matcher value = VALUE.matcher(text);
    if (!value.matches()) {
      throw new IllegalArgumentException("the mark of a piece is malformed");
    }
    return new PartialMetadata(
        new DocumentVersion(
            DocumentId.of(metadata.url().toString()),
            DocumentId.parse(value.group(1)),
            DocumentId.parse(value.group(2)),
            Long.parseLong(value.group(3))),
        Long.parseLong(value.group(4)));
  }

  public ResponseHead marked(ResponseHead head) {
    String value =
        "1 "
            + version.document()
            + " "
            + version.validator()
            + " "
            + version.length()
            + " "
            + start;
    return new ResponseHead(STATUS, head.reason(), head.fields().with(FIELD, value));
  }

  /** Only a 200 is stored in pieces. */
  public static ResponseHead unmarked(ResponseHead head) {
    return new ResponseHead(200, head.reason(), head.fields().without(FIELD));
  }

  public boolean isHead() {
    return start == HEAD;
  }

  /** The piece that a file with this mark and so long a body holds. */
  Piece piece(long bodyLength) {
    return new Piece(version, new Extent(start, start + bodyLength));
  }
}
