package wayside.node.disk;

import java.security.SecureRandom;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A hash table whose members are their own links. One thread at a time changes it, and any may read
 * it without a lock: it is never resized, and a member that leaves keeps its link.
 */
final class Buckets<T> {
  private final AtomicReferenceArray<@Nullable T> firsts;
  private final Function<T, @Nullable T> next;
  private final BiConsumer<T, @Nullable T> setNext;

  /** Secret, or a client could search for URLs that all fall into one bucket. */
  private final long multiplier = new SecureRandom().nextLong() | 1;

  Buckets(int count, Function<T, @Nullable T> next, BiConsumer<T, @Nullable T> setNext) {
    this.firsts = new AtomicReferenceArray<>(count);
    this.next = next;
    this.setNext = setNext;
  }

  int count() {
    return firsts.length();
  }

  @Nullable T firstIn(int bucket) {
    return firsts.get(bucket);
  }

  /** The newest member of the key's bucket. */
  @Nullable T firstFor(long key) {
    return firsts.get(bucketOf(key));
  }

  void add(long key, T member) {
    setNext.accept(member, firstFor(key));
    firsts.set(bucketOf(key), member);
  }

  /** Removes a member that is here. */
  void remove(long key, T member) {
    T before = Objects.requireNonNull(firstFor(key));
    if (before.equals(member)) {
      firsts.set(bucketOf(key), next.apply(member));
      return;
    }
    while (!member.equals(next.apply(before))) {
      before = Objects.requireNonNull(next.apply(before));
    }
    setNext.accept(before, next.apply(member));
  }

  private int bucketOf(long key) {
    return (int) ((((key * multiplier) >>> Integer.SIZE) * count()) >>> Integer.SIZE);
  }
}
