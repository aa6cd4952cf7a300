package wayside.testbed.sim;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import wayside.core.message.NodeId;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.piece.PieceClaim;
import wayside.core.piece.PieceMap;
import wayside.core.station.Routes.Route;
import wayside.core.store.DocumentId;

/** The documents in pieces that a station is reading or fetching, and its claims to their bytes. */
final class SimPieces {
  private final SimMesh mesh;
  private final SimStation station;

  /** The requests in progress bound it. */
  private final Map<DocumentVersion, SimRuns> byVersion = new LinkedHashMap<>();

  SimPieces(SimMesh mesh, SimStation station) {
    this.mesh = mesh;
    this.station = station;
  }

  /**
   * The response with a body that is read at this station. What is missing comes from the body that
   * the response had, if any, and for a client also from elsewhere.
   */
  SimResponse readHere(DocumentId id, SimResponse head, boolean forClient) {
    DocumentVersion version = SimStore.versionOf(id, head.document(), head.version());
    return head.withPieces(
        extent ->
            new SimReader(
                mesh, station, version, extent, new SimRunFetcher(mesh, station, head, forClient)),
        station.id);
  }

  /** Reads a response's body into the store, for no client, and says whether all of it came. */
  void fill(DocumentId id, SimResponse head, Consumer<Boolean> ended) {
    long size = head.document().sizeBytes();
    SimBody.Source here = Objects.requireNonNull(readHere(id, head, false).body());
    here.open(new Extent(0, size)).readTo(size, reached -> ended.accept(reached == size));
  }

  SimRuns runsOf(DocumentVersion version) {
    return byVersion.computeIfAbsent(version, key -> new SimRuns(station, key, this::forget));
  }

  boolean isInUse(DocumentVersion version) {
    return byVersion.containsKey(version);
  }

  /** Whether every byte is here or on its way. */
  boolean isProvidedFor(DocumentVersion version) {
    return viewOf(version).isProvidedFor();
  }

  /** Sends a claim to the nearest stations. Their maps come in that order, but for failed ones. */
  void askNearby(
      DocumentVersion version,
      Extent claimed,
      Set<NodeId> except,
      Consumer<Map<NodeId, PieceMap>> answered) {
    List<NodeId> asked =
        station.all().stream()
            .map(Route::station)
            .filter(other -> mesh.sharesDownloads && !except.contains(other))
            .limit(PieceClaim.MAX_STATIONS)
            .toList();
    Map<NodeId, PieceMap> maps = new LinkedHashMap<>();
    Set<NodeId> awaited = new HashSet<>(asked);
    for (NodeId other : asked) {
      maps.put(other, PieceMap.EMPTY);
      mesh.exchange(
          station,
          other,
          there -> {
            maps.put(other, there.pieces.viewOf(version).mapFor(station.id, claimed));
            return SimResponse.NO_DOCUMENT;
          },
          reply -> {
            if (reply == null) {
              maps.remove(other);
            }
            if (awaited.remove(other) && awaited.isEmpty() && station.isOn()) {
              answered.accept(maps);
            }
          });
    }
    if (asked.isEmpty()) {
      answered.accept(maps);
    }
  }

  /** Answers another station's request for bytes, as far as they are here or on their way. */
  SimResponse supply(DocumentVersion version, SimResponse askersHead) {
    return readHere(version.document(), askersHead.withPieces(null, null).from(station.id), false);
  }

  void failAll() {
    List.copyOf(byVersion.values()).forEach(SimRuns::failAll);
  }

  /** For looking only: a version that is not in use has no runs. */
  private SimRuns viewOf(DocumentVersion version) {
    SimRuns runs = byVersion.get(version);
    return runs != null ? runs : new SimRuns(station, version, this::forget);
  }

  private void forget(SimRuns idle) {
    if (byVersion.remove(idle.version, idle)) {
      station.store.dropReplacedPieces(idle.version.document());
    }
  }
}
