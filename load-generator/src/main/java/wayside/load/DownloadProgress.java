package wayside.load;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import wayside.workload.catalogue.Document;
import wayside.workload.catalogue.Edition;

/**
 * How far one document has come, over as many responses as its plan takes. Ranges begin at an
 * arbitrary byte and wrap round, so that clients seek and their ranges overlap unevenly.
 */
final class DownloadProgress {

  private final PendingRequest call;
  private final DownloadPlan plan;
  private final Map<Source, Long> bytesBySource = new EnumMap<>(Source.class);

  private @Nullable Edition edition;
  private @Nullable ReportedStatus furthest;
  private long startOffset;
  private long heldBytes;
  private long heldBytesWhenAsked;
  private int restarts;
  private boolean cut;

  DownloadProgress(PendingRequest call, DownloadPlan plan) {
    this.call = call;
    this.plan = plan;
    startOffset = plan.firstByte(call.request().client(), document());
  }

  PendingRequest call() {
    return call;
  }

  long heldBytes() {
    return heldBytes;
  }

  /** Whether its client has hung up, so that it must not be sent again. */
  boolean isCut() {
    return cut;
  }

  void cut() {
    cut = true;
  }

  /** A download that goes on from here, with another request. */
  DownloadProgress continuedBy(PendingRequest next) {
    DownloadProgress rest = new DownloadProgress(next, plan);
    // With every byte held there is no range to ask for, and the last response went unjudged.
    if (heldBytes < size()) {
      rest.bytesBySource.putAll(bytesBySource);
      rest.edition = edition;
      rest.furthest = furthest;
      rest.startOffset = startOffset;
      rest.heldBytes = heldBytes;
    }
    return rest;
  }

  Document document() {
    return call.request().document();
  }

  /** The version of the bytes held so far. */
  @Nullable Edition edition() {
    return edition;
  }

  boolean wantsRange() {
    return heldBytes > 0 || (plan.rangeBytes() > 0 && size() > 0);
  }

  long firstWanted() {
    return (startOffset + heldBytes) % size();
  }

  long lastWanted() {
    return firstWanted() + plan.rangeLength(firstWanted(), size() - heldBytes, size()) - 1;
  }

  /** Begins the next request, and gives the header lines that it needs. */
  String ask() {
    heldBytesWhenAsked = heldBytes;
    if (!wantsRange()) {
      return "";
    }
    return "\r\nRange: bytes="
        + firstWanted()
        + "-"
        + (plan.rangeBytes() == 0 ? "" : lastWanted())
        + (edition == null ? "" : "\r\nIf-Range: " + edition.entityTag());
  }

  /**
   * Takes note of a response's head. A whole response replaces what is held.
   *
   * @return after how many of its bytes to hang up
   */
  long begin(Edition sent, ReportedStatus status, boolean whole) {
    boolean rangeRefused = whole && wantsRange();
    if (rangeRefused) {
      restarts++;
      startOffset = 0;
      heldBytes = 0;
      heldBytesWhenAsked = 0;
      bytesBySource.clear();
    }
    edition = sent;
    if (furthest == null || status.request().compareTo(furthest.request()) > 0) {
      furthest = status;
    }
    // If the server ignores ranges, a download that we went on cutting would never end.
    return rangeRefused || plan.cutAfterBytes() == 0 ? Long.MAX_VALUE : plan.cutAfterBytes();
  }

  void add(Source source, long verifiedBytes) {
    heldBytes += verifiedBytes;
    bytesBySource.merge(source, verifiedBytes, Long::sum);
  }

  /** Whether to go on after the node broke off a response. That takes some progress. */
  boolean canResume() {
    return plan.resumesAfter(restarts) && heldBytes > heldBytesWhenAsked && heldBytes < size();
  }

  /** The outcome after a response that had no fault. */
  RequestOutcome outcome() {
    return heldBytes < size()
        ? new RequestOutcome.Unfinished()
        : new RequestOutcome.Verified(
            Objects.requireNonNull(furthest),
            Objects.requireNonNull(edition).version(),
            bytesBySource);
  }

  private long size() {
    return document().sizeBytes();
  }
}
