package wayside.node.uplink;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;
import wayside.node.peer.RelayHeader;

/**
 * On whose behalf a request goes out.
 *
 * @param address a loopback address only if the client itself is on this machine
 * @param interim takes 1xx responses
 * @param relayHeader null for a client of this node
 * @param withheld null if the cache works on the request just as the origin is to get it
 * @param lowPriority null unless the node is fetching ahead
 */
public record Caller(
    InetAddress address,
    Consumer<ResponseHead> interim,
    @Nullable RelayHeader relayHeader,
    @Nullable Withheld withheld,
    @Nullable LowPriority lowPriority) {
  /** Stands for a client that is known only not to be on this machine. */
  public static final InetAddress ELSEWHERE = new InetSocketAddress(0).getAddress();

  public Caller(
      InetAddress address, Consumer<ResponseHead> interim, @Nullable RelayHeader relayHeader) {
    this(address, interim, relayHeader, null, null);
  }

  /** The node itself, with the rights of a client at this address. */
  public static Caller unattended(InetAddress address) {
    return new Caller(address, head -> {}, null);
  }

  /** For a request that goes on after this caller has had its answer. */
  public Caller absent() {
    return new Caller(address, head -> {}, null, withheld, lowPriority);
  }

  public Caller withholding(Withheld parts) {
    return new Caller(address, interim, relayHeader, parts, lowPriority);
  }

  public Caller with(LowPriority priority) {
    return new Caller(address, interim, relayHeader, withheld, priority);
  }

  /** The request as it leaves this node. */
  RequestHead restore(RequestHead request) {
    return withheld == null ? request : withheld.restore(request);
  }

  /** The stations that the request came through, the requester first. */
  public List<NodeId> trail() {
    return relayHeader == null ? List.of() : relayHeader.trail();
  }

  /** Whether the request is only crossing this node on its way to the origin. */
  public boolean isInTransit() {
    return relayHeader != null && relayHeader.to() == null;
  }
}
