package wayside.core.scheme.adaptive;

import java.util.Arrays;
import java.util.List;
import wayside.core.message.Handover;
import wayside.core.roaming.Stay;
import wayside.core.store.DocumentId;

/** A stay that has yet to end or to reach the horizon. Every client has one, so it is compact. */
final class ObservedStay {
  final Stay stay;

  /** Half of the id of each document that has been proposed ahead of the client. */
  private long[] proposed = {};

  // The documents that the client brought: the requests for each by then, and its kind of use.
  private DocumentId[] brought = {};
  private long[] requests = {};
  private byte[] kinds = {};

  ObservedStay(Stay stay) {
    this.stay = stay;
  }

  int proposals() {
    return proposed.length;
  }

  boolean wasProposed(DocumentId document) {
    for (long each : proposed) {
      if (each == document.low()) {
        return true;
      }
    }
    return false;
  }

  void noteProposed(DocumentId document) {
    proposed = Arrays.copyOf(proposed, proposed.length + 1);
    proposed[proposed.length - 1] = document.low();
  }

  /** Only the first list that the client brings counts. */
  void noteBrought(List<Handover.Usage> documents, long residenceNanos) {
    if (brought.length > 0) {
      return;
    }
    brought = new DocumentId[documents.size()];
    requests = new long[brought.length];
    kinds = new byte[brought.length];
    for (int i = 0; i < brought.length; i++) {
      Handover.Usage usage = documents.get(i);
      brought[i] = usage.document();
      requests[i] = usage.requests();
      kinds[i] =
          (byte)
              ReuseEstimator.Evidence.of(usage.requests(), usage.sinceFirstNanos(), residenceNanos)
                  .kind();
    }
  }

  /** Tells which of the documents that the client brought it has asked for again. */
  void teach(ReuseEstimator reuse) {
    for (int i = 0; i < brought.length; i++) {
      reuse.learn(kinds[i], stay.requestsFor(brought[i]) > requests[i]);
    }
  }
}
