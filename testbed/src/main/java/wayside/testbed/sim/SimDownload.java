package wayside.testbed.sim;

import org.jspecify.annotations.Nullable;
import wayside.core.piece.Extent;
import wayside.load.DownloadPlan;
import wayside.testbed.play.Timeline;
import wayside.testbed.world.ScheduledRequest;
import wayside.workload.session.Network;

/** A client's download of one document, over as many requests as its plan and its moves take. */
final class SimDownload implements Network.Transfer {
  /** Sends a station the client's request, which is or is not for a range. */
  interface Asker {
    void ask(int station, boolean ranged, ResponseListener listener);
  }

  private final Timeline timeline;
  private final ClientLinks links;
  private final DownloadPlan plan;
  private final long size;
  private final Asker asker;
  private final ResponseListener listener;
  private int station;
  private int cuts;
  private long firstByte;
  private long heldBytes;
  private int restarts;
  private long version = SimMesh.NO_VERSION;
  private @Nullable SimResponse furthest;
  private @Nullable SimBody body;

  /**
   * Prepares a download.
   *
   * @param listener hears of the response for which a station had to go furthest
   */
  SimDownload(
      ScheduledRequest call,
      Timeline timeline,
      ClientLinks links,
      Asker asker,
      ResponseListener listener) {
    this.links = links;
    this.timeline = timeline;
    this.asker = asker;
    this.listener = listener;
    plan = call.plan();
    size = call.document().sizeBytes();
    firstByte = plan.firstByte(call.client(), call.document());
  }

  @Override
  public void resumeAt(int next) {
    station = next;
    if (heldBytes > 0 && heldBytes == size) {
      listener.ended(furthest);
    } else {
      askNext();
    }
  }

  @Override
  public void cut() {
    cuts++;
    closeBody();
  }

  @Override
  public long receivedBytes() {
    return heldBytes;
  }

  private void askNext() {
    int cutsBefore = cuts;
    asker.ask(
        station,
        heldBytes > 0 || plan.rangeBytes() > 0,
        new ResponseListener() {
          @Override
          public void ended(@Nullable SimResponse response) {
            if (isWaiting()) {
              receive(response);
            }
          }

          @Override
          public boolean isWaiting() {
            return cuts == cutsBefore;
          }
        });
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
    body =
        links.carry(
            station, source == null ? null : source.open(new Extent(start, start + length)), start);
    if (body != null) {
      read(body, start, start, start + wanted);
      return;
    }
    heldBytes += wanted;
    if (heldBytes == size) {
      ended(wanted, wanted);
    } else {
      // A hit is answered at once, so a loop over many ranges would otherwise overflow the stack.
      timeline.atOnce(() -> ended(wanted, wanted));
    }
  }

  private void read(SimBody from, long start, long position, long limit) {
    from.read(
        limit,
        reached -> {
          if (!from.equals(body)) {
            return;
          }
          heldBytes += Math.max(0, reached - position);
          if (reached != SimBody.BROKEN && reached != limit) {
            read(from, start, reached, limit);
          } else {
            closeBody();
            ended(Math.max(position, reached) - start, limit - start);
          }
        });
  }

  private void closeBody() {
    SimBody closing = body;
    body = null;
    if (closing != null) {
      closing.close();
      furthest = SimResponse.further(furthest, closing.furthestAsked());
    }
  }

  private void ended(long bytes, long wanted) {
    if (heldBytes == size) {
      listener.ended(furthest);
    } else if (bytes == wanted || (bytes > 0 && plan.resumesAfter(restarts))) {
      askNext();
    } else {
      listener.ended(null);
    }
  }
}
