package wayside.testbed.sim;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.core.miss.Fetch;
import wayside.core.station.Keep;
import wayside.core.station.Passing;
import wayside.core.station.Routes.Route;
import wayside.core.store.Copy;
import wayside.core.store.Entry;
import wayside.workload.catalogue.Document;

/** A simulated station's fetch. Those that wait for it are given the same response. */
final class SimFetch extends Fetch<SimResponse> {
  private final SimMesh mesh;
  private final SimStation station;
  private final DocumentRequest request;
  private final @Nullable Document document;
  private final boolean ranged;
  private final long staleBytes;
  private final ResponseListener listener;

  SimFetch(
      SimMesh mesh,
      SimStation station,
      DocumentRequest request,
      @Nullable Document document,
      boolean ranged,
      long staleBytes,
      ResponseListener listener) {
    super(station.missPath, request);
    this.mesh = mesh;
    this.station = station;
    this.request = request;
    this.document = document;
    this.ranged = ranged;
    this.staleBytes = staleBytes;
    this.listener = listener;
  }

  @Override
  protected long revalidatableBytes() {
    return staleBytes;
  }

  @Override
  protected void askStation(Route route, DocumentRequest onward, Attempt attempt) {
    int via = mesh.numberOf(route.via());
    station.countAwaited(via, 1);
    mesh.fetch(
        station,
        via,
        onward,
        document,
        ranged,
        response -> {
          station.countAwaited(via, -1);
          if (response == null) {
            attempt.fail();
          } else if (attempt.accept()) {
            deliver(response, route.via());
          }
        });
  }

  @Override
  protected void giveUp() {
    if (document == null || !request.mustBeAnswered()) {
      end(null);
      return;
    }
    Entry<SimStore.Held> held = station.store.peek(request.id());
    long heldVersion = held == null ? SimMesh.NO_VERSION : held.value().version;
    mesh.fetchFromOrigin(
        station,
        document,
        heldVersion,
        ranged,
        response -> {
          if (response == null) {
            end(null);
          } else if (held != null && response.confirmation()) {
            renew(held.copy(), station.withPiecesOf(held, response, true));
          } else {
            deliver(response, null);
          }
        });
  }

  @Override
  protected void afterWait(@Nullable SimResponse response) {
    if (response != null) {
      station.store.touch(request.id());
    }
    listener.ended(response == null ? null : response.from(station.id));
  }

  private void renew(Copy held, SimResponse notModified) {
    Copy renewed =
        new Copy(
            held.id(),
            held.sizeBytes(),
            notModified.expiresAtNanos(),
            held.hops(),
            held.secondary());
    station.store.put(renewed, notModified);
    end(request.trail().isEmpty() ? notModified : notModified.withBody());
  }

  private void deliver(SimResponse response, @Nullable NodeId from) {
    Copy copy = station.store.copyOf(request.id(), response);
    List<String> tags = mesh.world.tags().of(response.document().target());
    Keep keep =
        station.scheme.keeps(new Passing(copy, tags, response.source(), from, request.trail()));
    if (keep != Keep.NO) {
      station.store.put(keep == Keep.SECONDARY ? copy.asSecondary() : copy, response);
    }
    end(
        response.body() == null
            ? response
            : station.pieces.readHere(request.id(), response, request.mustBeAnswered()));
  }

  private void end(@Nullable SimResponse response) {
    listener.ended(response);
    release(response);
  }
}
