package wayside.node.peer;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Bounds;
import wayside.core.station.Passing;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;

/**
 * Marks the response to a relayed request, and says how it came about.
 *
 * @param hops from the sender to the store that answered, or to the station that used its uplink
 * @param source null unless a store answered
 * @param ageNanos of that store's copy, which an Age field would round down
 * @param failure null unless the response is a station's own error
 */
public record Receipt(
    int hops, Passing.@Nullable Source source, long ageNanos, @Nullable Failure failure) {
  public static final String FIELD = "Wayside-Receipt";

  /** A request may use one trail to reach a station, and a second from there to a gateway. */
  private static final int MAX_HOPS = 2 * Bounds.MAX_HOPS;

  /** A {@link ProxyError}, less its status, in text that is safe in a field. */
  public record Failure(String type, String cause) {
    private static final Pattern TYPE = Pattern.compile("[a-z_]{1,48}");
    private static final int MAX_CAUSE_LENGTH = 400;

    public Failure {
      if (!TYPE.matcher(type).matches()) {
        throw new IllegalArgumentException("an error's type is malformed");
      }
      cause = cause.substring(0, Math.min(cause.length(), MAX_CAUSE_LENGTH));
      cause = cause.replaceAll("[^ -~]", "?");
    }
  }

  public Receipt {
    if (hops < 0 || hops > MAX_HOPS || ageNanos < 0 || ageNanos > Bounds.MAX_MAGNITUDE) {
      throw new IllegalArgumentException("a receipt's hops or age are out of range");
    }
    DocumentHead.check(source);
  }

  public static Receipt of(ProxyError error) {
    return new Receipt(0, null, 0, new Failure(error.type(), String.valueOf(error.getMessage())));
  }

  /**
   * Null if the fields have none.
   *
   * @throws IllegalArgumentException if it is malformed
   */
  public static @Nullable Receipt in(Fields fields) {
    return PeerJson.readField(fields, FIELD, Receipt.class);
  }

  /** Adds this receipt to the fields, replacing any that the origin may have forged. */
  public Fields addTo(Fields fields) {
    return PeerJson.writeField(fields, FIELD, this);
  }
}
