package wayside.node.disk;

import java.io.IOException;
import wayside.core.store.DocumentId;
import wayside.node.http.Url;

/** All of a document's file but the body. */
record DocumentFile(Preamble preamble, StampedMetadata stamped) {
  /** The metadata comes last, so this also finds any file that was cut short. */
  static DocumentFile read(FileBytes file) throws IOException {
    Preamble preamble = Preamble.read(file);
    return new DocumentFile(
        preamble, StampedMetadata.decode(preamble.id(), preamble.readMetadata(file)));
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
