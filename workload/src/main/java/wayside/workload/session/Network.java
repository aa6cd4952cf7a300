package wayside.workload.session;

import wayside.workload.catalogue.Document;

/** A clock and the stations, simulated or real. All calls and callbacks are on one thread. */
public interface Network {
  /** The workload's time since its start. */
  long nanos();

  void after(long delayNanos, Runnable task);

  /**
   * Asks a station for a document. Neither callback runs within this call.
   *
   * @param failed may run once for this request, and once for each time that it is resumed
   */
  Transfer get(int client, int station, Document document, Runnable done, Runnable failed);

  /** One document on its way to a client. */
  interface Transfer {
    /** Hangs up. No callback follows unless the transfer is resumed. */
    void cut();

    /** After a cut or a failure, asks a station for the bytes that are missing. */
    void resumeAt(int station);

    /** After a cut, how much of the document the client has. */
    long receivedBytes();
  }
}
