package wayside.node.disk;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;

/** Metadata and the moment at which its times were true, as they are stored. */
record StampedMetadata(DiskMetadata metadata, Stamp stamp) {
  static final int MAX_BYTES = 256 * 1024;

  DiskMetadata asOfNow(WallClock clock) {
    return metadata.agedBy(clock.nanosSince(stamp));
  }

  /** Null if the metadata, or a string in it, is too long for the format. */
  byte @Nullable [] encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeLong(stamp.bootId());
      out.writeLong(stamp.sinceBootNanos());
      out.writeLong(stamp.epochMillis());
      out.writeUTF(metadata.url().scheme());
      out.writeUTF(metadata.url().host());
      out.writeInt(metadata.url().port());
      out.writeUTF(metadata.url().target());
      out.writeInt(metadata.head().status());
      out.writeUTF(metadata.head().reason());
      writeList(out, metadata.head().fields().namesAndValues());
      writeList(out, metadata.varyFields());
      out.writeLong(metadata.ageNanos());
      out.writeBoolean(metadata.ageIsKnown());
      out.writeLong(metadata.freshForNanos());
    } catch (IOException stringTooLong) {
      return null;
    }
    return bytes.size() <= MAX_BYTES ? bytes.toByteArray() : null;
  }

  static StampedMetadata decode(DocumentId id, byte[] bytes) throws DamageException {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      Stamp stamp = new Stamp(in.readLong(), in.readLong(), in.readLong());
      Url url = new Url(in.readUTF(), in.readUTF(), in.readInt(), in.readUTF());
      ResponseHead head = new ResponseHead(in.readInt(), in.readUTF(), Fields.of(readList(in)));
      DiskMetadata metadata =
          new DiskMetadata(
              id, url, head, readList(in), in.readLong(), in.readBoolean(), in.readLong());
      return new StampedMetadata(metadata, stamp);
    } catch (IOException | IllegalArgumentException e) {
      throw new DamageException("its metadata is malformed");
    }
  }

  private static void writeList(DataOutputStream out, List<String> strings) throws IOException {
    out.writeInt(strings.size());
    for (String string : strings) {
      out.writeUTF(string);
    }
  }

  private static List<String> readList(DataInputStream in) throws IOException {
    List<String> strings = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      strings.add(in.readUTF());
    }
    return strings;
  }
}
