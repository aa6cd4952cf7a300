import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import wayside.core.eviction.Policies;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.store.Store;
import wayside.core.store.StoreSettings;
import wayside.workload.trace.ObjectPass;
import wayside.workload.trace.TraceFile;

/**
 * Compares policies for the disk tier, which counts memory's hits as uses too. Prints the hit and byte
 * hit ratios of both tiers together, with a sixteenth as much memory as disk, as a node has.
 *
 * <p>Usage: java -cp cli/target/wayside.jar checks/TierPolicies.java TRACE MEMORY_POLICY MB
 */
final class TierPolicies {
  /** A node with a disk keeps nothing larger in memory. */
  private static final long LARGEST_IN_MEMORY_BYTES = 512 * 1024;

  public static void main(String[] args) {
    TraceFile trace = TraceFile.of(Path.of(args[0]));
    long diskBytes = Long.parseLong(args[2]) << 20;
    for (String policy : Policies.names()) {
      try (ObjectPass pass = new ObjectPass(trace)) {
        Store<String> memory = store(args[1], diskBytes / 16, pass);
        System.out.println(policy + " " + play(pass, memory, store(policy, diskBytes, pass)));
      }
    }
  }

  private static String play(ObjectPass pass, Store<String> memory, Store<String> disk) {
    double requests = 0, hits = 0, bytes = 0, hitBytes = 0;
    while (pass.advance()) {
      Copy copy = new Copy(new DocumentId(0, pass.object()), pass.sizeBytes(), Long.MAX_VALUE, 1);
      boolean hit = false;
      boolean small = copy.sizeBytes() <= LARGEST_IN_MEMORY_BYTES;
      for (Store<String> tier : small ? List.of(memory, disk) : List.of(disk)) {
        hit = tier.peek(copy.id()) != null;
        if (hit) {
          memory.touch(copy.id());
          disk.touch(copy.id());
          break;
        }
        tier.put(copy, "");
      }
      requests++;
      bytes += copy.sizeBytes();
      hits += hit ? 1 : 0;
      hitBytes += hit ? copy.sizeBytes() : 0;
    }
    return String.format(Locale.ROOT, "%.1f / %.1f", 100 * hits / requests, 100 * hitBytes / bytes);
  }

  private static Store<String> store(String policy, long capacityBytes, ObjectPass pass) {
    return new Store<>(
        new StoreSettings(capacityBytes, policy, 0, false),
        pass::timeNanos,
        new SplittableRandom(1),
        new Store.Listener<>() {});
  }
}
