package wayside.node.playlist;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import wayside.node.http.Url;

/**
 * What an HLS playlist or a DASH manifest says.
 *
 * @param renditions the media playlists that an HLS master playlist names, each with its {@link
 *     Track#group}
 * @param sizeBytes about how much memory this takes
 */
public record Playlist(List<Track> tracks, Map<Url, String> renditions, int sizeBytes) {
  /** The longest body, both before and after gzip is undone. */
  public static final int MAX_BODY_BYTES = 2 << 20;

  /**
   * Reads a body of either format, which may be packed with gzip.
   *
   * @param url where it came from, which relative names are resolved against
   * @throws IllegalArgumentException with the reason, if it is malformed or too large
   */
  public static Playlist read(Url url, byte[] body) {
    byte[] plain = startsWith(body, 0x1f, 0x8b) ? unpacked(body) : body;
    if (Math.max(body.length, plain.length) > MAX_BODY_BYTES) {
      throw new IllegalArgumentException("it is longer than " + MAX_BODY_BYTES + " bytes");
    }
    boolean wide = startsWith(plain, 0xff, 0xfe) || startsWith(plain, 0xfe, 0xff);
    String text = new String(plain, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    text = (text.startsWith("\uFEFF") ? text.substring(1) : text).stripLeading();
    if (text.startsWith("#EXTM3U")) {
      return HlsReader.read(url, text);
    }
    if (text.startsWith("<")) {
      return DashReader.read(url, text);
    }
    throw new IllegalArgumentException("it begins with neither #EXTM3U nor an XML element");
  }

  private static byte[] unpacked(byte[] body) {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(body))) {
      return in.readNBytes(MAX_BODY_BYTES + 1);
    } catch (IOException broken) {
      throw new IllegalArgumentException("its gzip coding is broken", broken);
    } catch (StackOverflowError deep) {
      // Java 17 calls itself once for each empty gzip member.
      throw new IllegalArgumentException("it has too many gzip members", deep);
    }
  }

  private static boolean startsWith(byte[] bytes, int first, int second) {
    return bytes.length >= 2 && bytes[0] == (byte) first && bytes[1] == (byte) second;
  }
}
