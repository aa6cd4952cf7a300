package wayside.testbed.sim;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.Extent;
import wayside.load.DownloadPlan;
import wayside.testbed.play.Timeline;
import wayside.testbed.world.ScheduledRequest;

/** A client's download of one document, over as many requests as its plan takes. */
final class SimDownload {
  private final Timeline timeline;
  private final DownloadPlan plan;
  private final long size;
  private final BiConsumer<Boolean, ResponseListener> ask;
  private final ResponseListener listener;
  private long firstByte;
  private long heldBytes;
  private int restarts;
  private long version = SimMesh.NO_VERSION;
  private @Nullable SimResponse furthest;

  /**
   * Prepares a download.
   *
   * @param ask sends the station a request, which is or is not for a range
   * @param listener hears of the response for which the station had to go furthest
   */
  SimDownload(
      ScheduledRequest call,
      Timeline timeline,
      BiConsumer<Boolean, ResponseListener> ask,
      ResponseListener listener) {
    this.timeline = timeline;
    this.ask = ask;
    this.listener = listener;
    plan = call.plan();
    size = call.document().sizeBytes();
    firstByte = plan.firstByte(call.client(), call.document());
  }

  void askNext() {
    ask.accept(heldBytes > 0 || plan.rangeBytes() > 0, this::receive);
  }

  private void receive(@Nullable SimResponse response) {
    if (response == null || size == 0) {
      listener.ended(response);
      return;
    }
    // A range of another version than the one begun with is answered with the whole document.
    boolean restarted = heldBytes > 0 && response.version() != version;
    if (restarted) {
      restarts++;
      firstByte = 0;
      heldBytes = 0;
    }
    furthest = response.version() == version ? SimResponse.further(furthest, response) : response;
    version = response.version();
    long start = (firstByte + heldBytes) % size;
    long length = restarted ? size : plan.rangeLength(start, size - heldBytes, size);
    long wanted =
        restarted || plan.cutAfterBytes() == 0 ? length : Math.min(length, plan.cutAfterBytes());
    SimBody.Source source = response.body();
    if (source == null) {
      if (heldBytes + wanted == size) {
        ended(wanted, wanted);
      } else {
        // A hit is answered at once, so a loop over many ranges would otherwise overflow the stack.
        timeline.atOnce(() -> ended(wanted, wanted));
      }
      return;
    }
    SimBody body = source.open(new Extent(start, start + length));
    body.readTo(
        start + wanted,
        reached -> {
          furthest = SimResponse.further(furthest, body.furthestAsked());
          ended(Math.max(0, reached - start), wanted);
        });
  }

  private void ended(long bytes, long wanted) {
    heldBytes += bytes;
    if (heldBytes == size) {
      listener.ended(furthest);
    } else if (bytes == wanted || (bytes > 0 && plan.resumesAfter(restarts))) {
      askNext();
    } else {
      listener.ended(null);
    }
  }
}
