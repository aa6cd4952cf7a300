package wayside.node.disk;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import wayside.core.store.DocumentId;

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

  private record VariantSet(List<String> fields, List<DocumentId> oldestFirst) {}

  /** The one instance of a list, and how many resources have it. */
  private record SharedList(List<String> fields, int users) {}

  private final Map<DocumentId, VariantSet> byResource = new ConcurrentHashMap<>();
  private final Map<List<String>, SharedList> lists = new HashMap<>();
  private long listBytes;

  /** Returns the variant that has to give way, if any. That may be the new one. */
  @Nullable DocumentId add(DocumentId resource, List<String> fields, DocumentId id) {
    if (!fields(resource).equals(fields)) {
      remove(resource, id);
    }
    if (!lists.containsKey(fields) && listBytes + bytesOf(fields) > MAX_LIST_BYTES) {
      return id;
    }
    List<DocumentId> ids =
        byResource
            .computeIfAbsent(
                resource, unused -> new VariantSet(share(fields, 1), new ArrayList<>(1)))
            .oldestFirst();
    ids.remove(id);
    ids.add(id);
    return ids.size() > MAX_PER_RESOURCE ? ids.get(0) : null;
  }

  void remove(DocumentId resource, DocumentId id) {
    VariantSet variants = byResource.get(resource);
    if (variants != null && variants.oldestFirst().remove(id) && variants.oldestFirst().isEmpty()) {
      byResource.remove(resource);
      share(variants.fields(), -1);
    }
  }

  List<String> fields(DocumentId resource) {
    VariantSet variants = byResource.get(resource);
    return variants == null ? List.of() : variants.fields();
  }

  List<DocumentId> ids(DocumentId resource) {
    VariantSet variants = byResource.get(resource);
    return variants == null ? List.of() : List.copyOf(variants.oldestFirst());
  }

  private List<String> share(List<String> fields, int moreUsers) {
    SharedList before = lists.getOrDefault(fields, new SharedList(fields, 0));
    SharedList after = new SharedList(before.fields(), before.users() + moreUsers);
    if (after.users() == 0) {
      lists.remove(fields);
      listBytes -= bytesOf(fields);
    } else if (lists.put(after.fields(), after) == null) {
      listBytes += bytesOf(fields);
    }
    return after.fields();
  }

  private static long bytesOf(List<String> fields) {
    return fields.stream().mapToLong(name -> name.length() + STRING_OVERHEAD_BYTES).sum();
  }
}
