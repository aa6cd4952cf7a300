package wayside.node.disk;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import wayside.core.store.DocumentId;
import wayside.node.disk.IndexEntry.OfResource;

/**
 * Which variants of each resource are indexed. Those of one resource vary on the same fields. Only
 * {@link #fields} may be called without the lock of the {@link DiskIndex}.
 */
final class VariantIndex {
  /** A response that varies on cookies could otherwise have a variant for every request. */
  private static final int MAX_PER_RESOURCE = 256;

  /** Origins choose the lists of fields, and one list can be as long as a head. */
  private static final long MAX_LIST_BYTES = 1 << 20;

  private static final int STRING_OVERHEAD_BYTES = 64;

  /** The one instance of a list, and how many variants have it. */
  private record SharedList(List<String> fields, int users) {}

  private final Buckets<OfResource> byResource;
  private final Map<List<String>, SharedList> lists = new HashMap<>();
  private long listBytes;

  VariantIndex(int bucketCount) {
    byResource = new Buckets<>(bucketCount, e -> e.nextVariant, (e, next) -> e.nextVariant = next);
  }

  /** The instance of a list that a new variant is to have; null if there is no room for it. */
  @Nullable List<String> shared(List<String> fields) {
    SharedList known = lists.get(fields);
    if (known != null) {
      return known.fields();
    }
    return listBytes + bytesOf(fields) > MAX_LIST_BYTES ? null : fields;
  }

  /** Returns the variant that has to give way, if any. */
  @Nullable DocumentId add(OfResource variant) {
    byResource.add(variant.resourceLow, variant);
    count(variant.varyFields, 1);
    List<DocumentId> ids = ids(variant.resource());
    return ids.size() > MAX_PER_RESOURCE ? ids.get(ids.size() - 1) : null;
  }

  void remove(OfResource variant) {
    byResource.remove(variant.resourceLow, variant);
    count(variant.varyFields, -1);
  }

  List<String> fields(DocumentId resource) {
    OfResource newest = firstOf(resource, byResource.firstFor(resource.low()));
    return newest == null ? List.of() : newest.varyFields;
  }

  /** The newest is first. */
  List<DocumentId> ids(DocumentId resource) {
    List<DocumentId> ids = new ArrayList<>();
    for (OfResource variant = firstOf(resource, byResource.firstFor(resource.low()));
        variant != null;
        variant = firstOf(resource, variant.nextVariant)) {
      ids.add(variant.id());
    }
    return ids;
  }

  private static @Nullable OfResource firstOf(DocumentId resource, @Nullable OfResource from) {
    OfResource variant = from;
    while (variant != null
        && (variant.resourceLow != resource.low() || variant.resourceHigh != resource.high())) {
      variant = variant.nextVariant;
    }
    return variant;
  }

  private void count(List<String> fields, int moreUsers) {
    SharedList before = lists.getOrDefault(fields, new SharedList(fields, 0));
    SharedList after = new SharedList(before.fields(), before.users() + moreUsers);
    if (after.users() == 0) {
      lists.remove(fields);
      listBytes -= bytesOf(fields);
    } else if (lists.put(after.fields(), after) == null) {
      listBytes += bytesOf(fields);
    }
  }

  private static long bytesOf(List<String> fields) {
    return fields.stream().mapToLong(name -> name.length() + STRING_OVERHEAD_BYTES).sum();
  }
}
