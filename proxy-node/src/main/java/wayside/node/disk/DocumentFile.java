package wayside.node.disk;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.Piece;
import wayside.core.store.DocumentId;
import wayside.node.http.Url;

/** All of a document's file but the body. */
record DocumentFile(Preamble preamble, StampedMetadata stamped) {
  /** The metadata comes last, so this also finds any file that was cut short. */
  static DocumentFile read(FileBytes file) throws IOException {
    Preamble preamble = Preamble.read(file);
    DocumentFile read =
        new DocumentFile(
            preamble, StampedMetadata.decode(preamble.id(), preamble.readMetadata(file)));
    try {
      Piece piece = read.piece();
      if (piece != null && !piece.id().equals(read.id())) {
        throw new DamageException("it holds another piece");
      }
      PartialMetadata partial = PartialMetadata.of(read.stamped().metadata());
      if (partial != null
          && partial.isHead()
          && (read.bodyLength() > 0 || !partial.version().document().equals(read.id()))) {
        throw new DamageException("it is not the head of its document");
      }
    } catch (IllegalArgumentException e) {
      throw new DamageException("it is an impossible piece");
    }
    return read;
  }

  /** Null unless the file is a piece of a document. */
  @Nullable Piece piece() {
    PartialMetadata partial = PartialMetadata.of(stamped.metadata());
    return partial == null || partial.isHead() ? null : partial.piece(bodyLength());
  }

  /** The length of the body, also if that is in pieces. */
  long documentLength() {
    PartialMetadata partial = PartialMetadata.of(stamped.metadata());
    return partial != null && partial.isHead() ? partial.version().length() : bodyLength();
  }

  DocumentId id() {
    return preamble.id();
  }

  long serial() {
    return preamble.serial();
  }

  long bodyLength() {
    return preamble.bodyLength();
  }

  Url url() {
    return stamped.metadata().url();
  }

  byte[] readBlock(FileBytes file, long index) throws IOException {
    return Blocks.read(file, serial(), index, bodyLength());
  }
}
