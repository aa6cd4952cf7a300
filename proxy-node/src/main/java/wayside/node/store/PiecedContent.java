package wayside.node.store;

import org.jspecify.annotations.Nullable;
import wayside.core.piece.DocumentVersion;
import wayside.node.http.Body;

/** The content of a head whose bytes are in the {@link PieceStore}, as far as they are held. */
public record PiecedContent(DocumentVersion version) implements Content {
  @Override
  public long length() {
    return version.length();
  }

  /** Always null, since only a reader that can fetch missing pieces is sure to reach the end. */
  @Override
  public @Nullable Body open(long offset, long count) {
    return null;
  }

  @Override
  public boolean isAtRest() {
    return false;
  }
}
