package wayside.node.station;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import wayside.core.message.Fingerprints;
import wayside.core.message.NodeId;
import wayside.core.store.DocumentId;
import wayside.node.membership.Membership;
import wayside.node.membership.Neighbour;
import wayside.node.peer.CopyListing;
import wayside.node.peer.Refusal;

/** The large documents that neighbours say they hold: see {@link CopyAnnouncer}. For any thread. */
public final class NeighbourCopies {
  /**
   * A list outlasts a break in the link, which its sender may not have noticed, but not a restart.
   */
  private static final class Listed {
    final String instance;
    final int[] sorted;

    Listed(String instance, int[] sorted) {
      this.instance = instance;
      this.sorted = sorted;
    }
  }

  private final Membership membership;
  private final Map<NodeId, Listed> lists = new ConcurrentHashMap<>();

  public NeighbourCopies(Membership membership) {
    this.membership = membership;
  }

  /** Refuses changes to a list that is not here, whereupon the sender starts anew. */
  public synchronized void receive(NodeId from, CopyListing listing) {
    Neighbour sender = membership.find(from);
    Listed known = listing.whole() ? null : lists.get(from);
    if (sender == null || (known == null && !listing.whole())) {
      throw new Refusal(409, from + " must send its whole list first");
    }
    int[] removed = valuesOf(listing.removed()).sorted().toArray();
    IntStream kept =
        known == null
            ? IntStream.empty()
            : Arrays.stream(known.sorted).filter(one -> Arrays.binarySearch(removed, one) < 0);
    int[] sorted = IntStream.concat(kept, valuesOf(listing.added())).sorted().distinct().toArray();
    if (sorted.length > CopyListing.MAX_DOCUMENTS) {
      throw new IllegalArgumentException(
          "a node lists at most " + CopyListing.MAX_DOCUMENTS + " documents");
    }
    if (lists.size() >= Membership.MAX_PEERS) {
      lists.keySet().removeIf(id -> membership.find(id) == null);
    }
    lists.put(from, new Listed(sender.instance(), sorted));
  }

  /** The neighbours that have listed this URL, and can be expected to answer. */
  public List<NodeId> holdersOf(DocumentId resource) {
    int fingerprint = Fingerprints.of(resource);
    List<NodeId> holders = new ArrayList<>();
    lists.forEach(
        (id, listed) -> {
          Neighbour holder =
              Arrays.binarySearch(listed.sorted, fingerprint) >= 0 ? membership.find(id) : null;
          if (holder != null
              && holder.instance().equals(listed.instance)
              && !holder.hasJustFailed()) {
            holders.add(id);
          }
        });
    return holders;
  }

  private static IntStream valuesOf(Fingerprints fingerprints) {
    return IntStream.range(0, fingerprints.size()).map(fingerprints::get);
  }
}
