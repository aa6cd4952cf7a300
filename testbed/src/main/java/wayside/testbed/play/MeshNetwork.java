package wayside.testbed.play;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import wayside.load.DownloadPlan;
import wayside.testbed.world.ScheduledRequest;
import wayside.workload.catalogue.Document;
import wayside.workload.session.Network;

/** A mesh as viewers and downloaders see it, behind their own caches. */
final class MeshNetwork implements Network {
  private final Timeline timeline;
  private final Mesh mesh;
  private final ClientCaches clientCaches;
  private final BiConsumer<ScheduledRequest, @Nullable RequestResult> ended;

  /**
   * Joins them.
   *
   * @param ended hears of each answer, and with null of each failure, but not of a cut
   */
  MeshNetwork(
      Timeline timeline,
      Mesh mesh,
      ClientCaches clientCaches,
      BiConsumer<ScheduledRequest, @Nullable RequestResult> ended) {
    this.timeline = timeline;
    this.mesh = mesh;
    this.clientCaches = clientCaches;
    this.ended = ended;
  }

  @Override
  public long nanos() {
    return timeline.nanos();
  }

  @Override
  public void after(long delayNanos, Runnable task) {
    timeline.after(delayNanos, task);
  }

  @Override
  public Transfer get(int client, int station, Document document, Runnable done, Runnable failed) {
    Request request =
        new Request(
            new ScheduledRequest(nanos(), client, station, document, false, DownloadPlan.WHOLE),
            done,
            failed);
    request.resumeAt(station);
    return request;
  }

  private final class Request implements Transfer {
    private final ScheduledRequest call;
    private final Runnable done;
    private final Runnable failed;
    private @Nullable Transfer sent;
    private int cuts;

    Request(ScheduledRequest call, Runnable done, Runnable failed) {
      this.call = call;
      this.done = done;
      this.failed = failed;
    }

    @Override
    public void resumeAt(int station) {
      RequestResult own = clientCaches.find(call);
      if (own != null) {
        end(own);
        return;
      }
      if (sent == null) {
        sent = mesh.prepare(call, this::end, () -> end(null));
      }
      sent.resumeAt(station);
    }

    @Override
    public void cut() {
      cuts++;
      if (sent != null) {
        sent.cut();
      }
    }

    @Override
    public long receivedBytes() {
      return sent == null ? 0 : sent.receivedBytes();
    }

    /** A simulated hit is answered within the call that asks for it. */
    private void end(@Nullable RequestResult reply) {
      int cutsBefore = cuts;
      timeline.atOnce(
          () -> {
            if (cuts != cutsBefore) {
              return;
            }
            ended.accept(call, reply);
            if (reply != null && reply.from() != RequestResult.From.CLIENT) {
              clientCaches.keep(call);
            }
            (reply == null ? failed : done).run();
          });
    }
  }
}
