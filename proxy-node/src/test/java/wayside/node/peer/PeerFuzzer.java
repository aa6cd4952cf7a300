package wayside.node.peer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import wayside.node.http.Body;

/**
 * A Jazzer target: whatever a peer sends is refused with a reason, or else can be passed on
 * unchanged. Random bytes are seldom JSON, so an input is an edit of a true sample.
 */
public final class PeerFuzzer {
  private static final int EDIT_BYTES = 3;

  private PeerFuzzer() {}

  /** Three bytes pick a sample, a token of it and a number of tokens. The rest replaces those. */
  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length < EDIT_BYTES) {
      return;
    }
    byte[] rest = Arrays.copyOfRange(input, EDIT_BYTES, input.length);
    Sample sample = Sample.ALL.get(Byte.toUnsignedInt(input[0]) % Sample.ALL.size());
    List<MatchResult> tokens = sample.tokens();
    int first = Byte.toUnsignedInt(input[1]) % tokens.size();
    int last = Math.min(first + Math.max(0, input[2]), tokens.size() - 1);
    sample
        .with(tokens.get(first).start(), tokens.get(last).end(), new String(rest, ISO_8859_1))
        .refusal();
    readAsFrames(rest);
    readAsPieces(rest, Byte.toUnsignedInt(input[0]), Byte.toUnsignedInt(input[1]), input[2]);
  }

  /**
   * Unlabelled frames, as pieces travel: a body in two frames, with one byte changed, and cut into
   * two chunks. Only its own bytes may come out, and it is whole only if undamaged and as long as
   * was asked for.
   */
  private static void readAsPieces(byte[] body, int place, int stated, byte change) {
    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    int split = body.length / 2;
    if (split > 0) {
      frames.writeBytes(Frames.frame(body, 0, split));
    }
    if (body.length > 0) {
      frames.writeBytes(Frames.frame(body, split, body.length - split));
    }
    frames.writeBytes(Frames.frame(body, 0, 0));
    byte[] sound = frames.toByteArray();
    byte[] damaged = sound.clone();
    int cut = place % sound.length;
    damaged[cut] ^= change;

    for (byte[] sent : List.of(sound, damaged)) {
      for (long asked : new long[] {body.length, stated}) {
        FrameReader reader = FrameReader.unlabelled(asked);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        boolean whole = true;
        try {
          reader.feed(Arrays.copyOf(sent, cut)).forEach(out::writeBytes);
          reader.feed(Arrays.copyOfRange(sent, cut, sent.length)).forEach(out::writeBytes);
          reader.requireEnd();
        } catch (IllegalArgumentException refused) {
          whole = false;
        }
        assertThat(whole).isEqualTo(Arrays.equals(sent, sound) && asked == body.length);
        assertThat((long) out.size()).isBetween(whole ? asked : 0, asked);
        assertThat(out.toByteArray()).isEqualTo(Arrays.copyOf(body, out.size()));
      }
    }
  }

  private static void readAsFrames(byte[] bytes) {
    for (FrameReader reader :
        List.of(FrameReader.labelled(), FrameReader.unlabelled(Body.UNKNOWN_LENGTH))) {
      try {
        reader.feed(bytes);
        reader.requireEnd();
      } catch (IllegalArgumentException refused) {
        // The one way to fail.
      }
    }
  }
}
