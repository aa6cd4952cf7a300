package wayside.node.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.net.ProtocolException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class ChunkReaderTest {
  @Property(seed = "1", tries = 200)
  void aBodyReadsTheSameHoweverItIsSplitAndWhatFollowsIsLeft(
      @ForAll @Size(max = 6)
          List<@StringLength(min = 1, max = 40) @Chars({'0', 'a', ';', '\r', '\n', '\0'}) String>
              chunks,
      @ForAll @IntRange(min = 1, max = 50) int step)
      throws ProtocolException {
    StringBuilder wire = new StringBuilder();
    for (String chunk : chunks) {
      wire.append("%03X ;a=b\r\n%s\r\n".formatted(chunk.length(), chunk));
    }
    assertThat(read(wire + "0\r\nA: b\r\n\r\n0\r\n", step))
        .isEqualTo(String.join("", chunks) + "<end>0\r\n");
  }

  @Test
  void linesAndTrailersAreBounded() {
    for (String endless : List.of("1;" + "x".repeat(8192), "0\r\n" + "A: b\r\n".repeat(20_000))) {
      assertThatThrownBy(() -> read(endless, 1000)).isInstanceOf(ProtocolException.class);
    }
  }

  /** The data, a mark if the body ended, and the input that was not read. */
  private static String read(String wire, int step) throws ProtocolException {
    ChunkReader reader = new ChunkReader(false);
    ByteBuf input = Unpooled.wrappedBuffer(wire.getBytes(ISO_8859_1)).writerIndex(0);
    StringBuilder data = new StringBuilder();
    while (input.isWritable()) {
      input.writerIndex(Math.min(input.capacity(), input.writerIndex() + step));
      while (reader.dataAhead(input, data.length()) > 0 && input.isReadable()) {
        data.append((char) input.readByte());
      }
    }
    return data + (reader.isComplete() ? "<end>" : "") + input.toString(ISO_8859_1);
  }
}
