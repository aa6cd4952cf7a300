package wayside.core.roaming;

import java.util.List;
import wayside.core.message.ClientId;
import wayside.core.message.Journey;
import wayside.core.prediction.Forecast;
import wayside.core.store.DocumentId;

/** A client's time at this station, and the context that it brought. */
public final class Stay {
  private final ClientId client;
  private Uses uses;
  private Journey journey = Journey.NOT_BEGUN;

  final long arrivedAtNanos;
  long lastSeenAtNanos;
  Forecast forecast = Forecast.NONE;

  /** The counter of this station's claim to the client. */
  long counter;

  Stay(ClientId client, long nowNanos, int maxDocuments) {
    this.client = client;
    this.uses = new Uses(0, maxDocuments);
    this.arrivedAtNanos = nowNanos;
    this.lastSeenAtNanos = nowNanos;
  }

  public ClientId client() {
    return client;
  }

  public long arrivedAtNanos() {
    return arrivedAtNanos;
  }

  public Journey journey() {
    return journey;
  }

  /** Where the client will go next, as foreseen when it came. */
  public Forecast forecast() {
    return forecast;
  }

  /** The documents that the client uses, least recently used first. Not to be kept. */
  public List<Use> uses() {
    return uses;
  }

  /** How often the client has asked for a document that is among its {@link #uses}; else 0. */
  public long requestsFor(DocumentId document) {
    return uses.requestsFor(document);
  }

  /** Counts a request, and returns the document's use so far. */
  public Use used(DocumentId document, long nowNanos) {
    return uses.count(new Use(document, 1, nowNanos));
  }

  /** Takes a document off the {@link #uses}, since the client will not want it again. */
  public void forget(DocumentId document) {
    uses.forget(document);
  }

  /** Takes over what earlier stations knew, which is older than what was seen here. */
  void inherit(Journey earlierJourney, List<Use> earlierUses) {
    if (earlierJourney.handOffs() >= journey.handOffs()) {
      journey = earlierJourney;
    }
    Uses recent = uses;
    uses = new Uses(earlierUses.size() + recent.size(), recent.maxSize());
    earlierUses.forEach(uses::count);
    recent.forEach(uses::count);
  }
}
