package wayside.node.ahead;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import wayside.core.message.Upcoming;
import wayside.core.store.DocumentId;

/**
 * What follows one request in its stream: the picture, the sound, or a download.
 *
 * @param name equal for streams of which a client takes one at a time, such as two qualities
 * @param stepNanos how long the requested document plays; 0 for a download
 * @param documents each with its own playing time
 */
record Sequence(String name, long stepNanos, Supplier<List<Upcoming>> documents) {
  /** Keeps a hand-off well within a message's limit, also after JSON has escaped it. */
  private static final int MAX_LOCATOR_CHARS = 32 * 1024;

  /** Where a download's pieces fall among segments. */
  private static final long PIECE_NANOS = 2_000_000_000L;

  private record Due(long nanos, Upcoming document) {}

  /**
   * One list in order of need, in which one stream counts its playing time: the picture, if it is
   * known as that.
   *
   * @param sequences the one that was asked for last comes first, and so is due last
   */
  static List<Upcoming> merge(List<Sequence> sequences) {
    List<List<Upcoming>> lists =
        sequences.stream().map(sequence -> sequence.documents().get()).toList();
    int timekeeper =
        IntStream.range(0, lists.size())
            .filter(i -> playNanosOf(lists.get(i)) > 0)
            .boxed()
            .max(Comparator.comparing(i -> sequences.get(i).name()))
            .orElse(-1);
    List<Due> all = new ArrayList<>();
    for (int i = lists.size() - 1; i >= 0; i--) {
      long nanos = 0;
      boolean timed = playNanosOf(lists.get(i)) > 0;
      for (Upcoming document : lists.get(i)) {
        all.add(new Due(nanos, i == timekeeper ? document : playing(document, 0)));
        nanos += timed ? document.playNanos() : PIECE_NANOS;
      }
    }
    all.sort(Comparator.comparingLong(Due::nanos));
    return withinBounds(all);
  }

  private static List<Upcoming> withinBounds(List<Due> all) {
    List<Upcoming> merged = new ArrayList<>();
    Set<DocumentId> listed = new HashSet<>();
    int chars = 0;
    for (Due due : all) {
      chars += due.document().locator().length();
      if (merged.size() == Upcoming.MAX_LISTED || chars > MAX_LOCATOR_CHARS) {
        break;
      }
      if (listed.add(due.document().document())) {
        merged.add(due.document());
      }
    }
    return List.copyOf(merged);
  }

  static long playNanosOf(List<Upcoming> documents) {
    return documents.stream().mapToLong(Upcoming::playNanos).sum();
  }

  static Upcoming playing(Upcoming document, long playNanos) {
    return new Upcoming(document.document(), document.locator(), document.sizeBytes(), playNanos);
  }
}
