package wayside.workload.trace;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads the records of one format from a stream that its caller owns. */
interface RecordReader {
  int RECORDS_TRIED = 1000;

  /** The next record, or null after the last. */
  @Nullable TraceRecord next() throws IOException;

  /** Where the record that was read last is, such as "line 1". */
  String place();

  /** Whether the stream seems to be in this format. Finding out uses the reader up. */
  default boolean fits() throws IOException {
    for (int i = 0; i < RECORDS_TRIED; i++) {
      TraceRecord entry = next();
      if (!(entry instanceof TraceRecord.Broken)) {
        return entry != null;
      }
    }
    return false;
  }
}
