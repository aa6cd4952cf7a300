package wayside.load;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import wayside.workload.session.Network;
import wayside.workload.traffic.Request;
import wayside.workload.traffic.Traffic;

/** Sends single requests when it is told to, and verifies the answers. Safe for many threads. */
public final class RequestSender implements AutoCloseable {
  private static final long TICK_MILLIS = 50;

  /**
   * A verified answer.
   *
   * @param request who had to be asked
   * @param body whose body it is
   * @param hops over the mesh
   */
  public record Answer(Source request, Source body, int hops, long version) {}

  private final EventLoopGroup thread =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("load", true), NioIoHandler.newFactory());
  private final EventLoop loop = thread.next();
  private final IdentityHashMap<PendingRequest, Consumer<RequestOutcome>> underWay =
      new IdentityHashMap<>();
  private final Client client;

  /** The nodes are used as forward proxies for the origin. */
  public RequestSender(
      List<InetSocketAddress> nodes, URI origin, Traffic traffic, Duration timeout) {
    this(nodes, new RequestWriter(nodes, origin, traffic::clientName), timeout);
  }

  RequestSender(LoadSettings settings, IntFunction<String> clientNames) {
    this(
        settings.nodes(),
        new RequestWriter(settings.nodes(), settings.origin(), clientNames),
        settings.timeout());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The ticks end with the thread.
  private RequestSender(List<InetSocketAddress> nodes, RequestWriter writer, Duration timeout) {
    client = new Client(nodes, timeout, DownloadPlan.WHOLE, writer, loop, this::ended);
    loop.scheduleWithFixedDelay(client::failSilentCalls, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** One of the listeners runs, on this caller's own thread. */
  public void send(
      Request request,
      int station,
      boolean urgent,
      DownloadPlan plan,
      Consumer<Answer> answered,
      BiConsumer<Fault, String> failed) {
    PendingRequest call = new PendingRequest(request, station, System.nanoTime(), urgent);

    loop.execute(
        () -> {
          underWay.put(call, outcome -> tell(outcome, answered, failed));
          client.send(new DownloadProgress(call, plan));
        });
  }

  /**
   * A download that begins when it is first resumed. It is for one thread, on which the executor
   * runs the listeners.
   */
  public Network.Transfer prepare(
      Request request,
      Executor owner,
      Consumer<Answer> answered,
      BiConsumer<Fault, String> failed) {
    return prepare(request, owner, (call, outcome) -> tell(outcome, answered, failed));
  }

  Network.Transfer prepare(
      Request request, Executor owner, BiConsumer<PendingRequest, RequestOutcome> listener) {
    return new Resumable(request, owner, listener);
  }

  void reachAll() throws InterruptedException {
    client.reachAll();
  }

  long retries() {
    return loop.submit(client::retries).syncUninterruptibly().getNow();
  }

  @Override
  public void close() {
    thread.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private void ended(PendingRequest call, RequestOutcome outcome) {
    Objects.requireNonNull(underWay.remove(call)).accept(outcome);
  }

  private static void tell(
      RequestOutcome outcome, Consumer<Answer> answered, BiConsumer<Fault, String> failed) {
    if (outcome instanceof RequestOutcome.Verified verified) {
      ReportedStatus status = verified.status();
      answered.accept(
          new Answer(status.request(), status.body(), status.hops(), verified.version()));
    } else if (outcome instanceof RequestOutcome.Failure failure) {
      failed.accept(failure.fault(), failure.detail());
    }
  }

  private final class Resumable implements Network.Transfer {
    private final Request request;
    private final Executor owner;
    private final BiConsumer<PendingRequest, RequestOutcome> listener;
    private @Nullable DownloadProgress download;

    Resumable(
        Request request, Executor owner, BiConsumer<PendingRequest, RequestOutcome> listener) {
      this.request = request;
      this.owner = owner;
      this.listener = listener;
    }

    @Override
    public void resumeAt(int station) {
      PendingRequest call = new PendingRequest(request, station, System.nanoTime());
      DownloadProgress next =
          download == null
              ? new DownloadProgress(call, DownloadPlan.WHOLE)
              : download.continuedBy(call);
      download = next;
      loop.execute(
          () -> {
            underWay.put(
                call,
                outcome ->
                    owner.execute(
                        () -> {
                          if (!next.isCut() || isWrong(outcome)) {
                            listener.accept(call, outcome);
                          }
                        }));
            client.send(next);
          });
    }

    /** Waits for the loop, after which the download's bytes stand still and can be read. */
    @Override
    public void cut() {
      DownloadProgress unwanted = download;
      if (unwanted != null) {
        loop.submit(
                () -> {
                  underWay.remove(unwanted.call());
                  client.cut(unwanted);
                })
            .syncUninterruptibly();
      }
    }

    @Override
    public long receivedBytes() {
      return download == null ? 0 : download.heldBytes();
    }

    private static boolean isWrong(RequestOutcome outcome) {
      return outcome instanceof RequestOutcome.Failure failure
          && failure.fault() == Fault.WRONG_BODY;
    }
  }
}
