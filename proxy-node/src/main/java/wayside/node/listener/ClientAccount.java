package wayside.node.listener;

import wayside.node.http.Body;

/** The work that one client address has under way. Each result is to be run once, at its end. */
public interface ClientAccount {
  /**
   * Admits a request that must wait for the disk, a peer or an origin. It counts even after its
   * client has left.
   *
   * @param bytes what it needs beyond the usual: its head, and any TLS to its origin
   * @throws wayside.node.http.ProxyError a 503, if the address may have no more
   */
  Runnable beginWaiting(int bytes);

  /** Counts a response whose body comes from the disk, a peer or an origin. */
  Runnable beginTransfer();

  /** Counts a response as a transfer, unless its body is in memory. */
  default Runnable beginSending(Body body) {
    return body instanceof Body.Held || body instanceof Body.Shared ? () -> {} : beginTransfer();
  }
}
