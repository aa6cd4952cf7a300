package wayside.workload.trace;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import wayside.workload.trace.TraceRecord.Broken;
import wayside.workload.trace.TraceRecord.Numbered;
import wayside.workload.trace.TraceRecord.Skip;

/**
 * Reads libCacheSim's oracleGeneral: little-endian records of 32-bit seconds, a 64-bit id, a 32-bit
 * size, and the 64-bit number of the object's next request. That number is wrong once a trace has
 * been cut or sampled, so it serves only to recognise the format.
 */
final class OracleGeneralReader implements RecordReader {
  static final int RECORD_BYTES = 24;
  static final long NO_NEXT_REQUEST = -1;

  /** Eight bytes of text, in any encoding, make a larger number than this. */
  private static final long MAX_PLAUSIBLE_REQUEST = 1L << 35;

  private final InputStream bytes;
  private final ByteBuffer buffer =
      ByteBuffer.allocate(4096 * RECORD_BYTES).order(ByteOrder.LITTLE_ENDIAN).limit(0);
  private long number;
  private long nextRequest;
  private Instant time = Instant.EPOCH;

  OracleGeneralReader(InputStream bytes) {
    this.bytes = bytes;
  }

  @Override
  public @Nullable TraceRecord next() throws IOException {
    if (!buffer.hasRemaining()) {
      buffer.clear().limit(bytes.readNBytes(buffer.array(), 0, buffer.capacity()));
      if (!buffer.hasRemaining()) {
        return null;
      }
    }
    number++;
    if (buffer.remaining() < RECORD_BYTES) {
      buffer.limit(0);
      return new Broken("the file ends within this record");
    }
    long seconds = Integer.toUnsignedLong(buffer.getInt());
    long id = buffer.getLong();
    long size = Integer.toUnsignedLong(buffer.getInt());
    nextRequest = buffer.getLong();
    if (seconds != time.getEpochSecond()) {
      time = Instant.ofEpochSecond(seconds);
    }
    return size == 0 ? Skip.NO_SIZE : new Numbered(time, id, size);
  }

  @Override
  public String place() {
    return "record " + number;
  }

  @Override
  public boolean fits() throws IOException {
    boolean hasRequest = false;
    for (TraceRecord entry = next(); entry != null && number <= RECORDS_TRIED; entry = next()) {
      boolean never = nextRequest == NO_NEXT_REQUEST || nextRequest == Long.MAX_VALUE;
      if (!never && (nextRequest < 0 || nextRequest > MAX_PLAUSIBLE_REQUEST)) {
        return false;
      }
      hasRequest |= entry instanceof Numbered;
    }
    return hasRequest;
  }
}
