package wayside.node.store;

/** Lets a test of a whole node run code under the memory tier's lock. */
public final class MemoryTierHook {
  private MemoryTierHook() {}

  public static void onChange(MemoryTier memory, Runnable action) {
    memory.onChange(key -> action.run());
  }
}
