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
 * {@link #fields} may be called without the lock of the {@link Catalog}.
 */
final class Variants {
  /** A response that varies on cookies could otherwise have a variant for every request. */
  private static final int MAX_PER_RESOURCE = 256;

  /** Origins choose the lists of fields, and one list can be as long as a head. */
  private static final long MAX_LIST_BYTES = 1 << 20;

  private static final int STRING_OVERHEAD_BYTES = 64;

  private record Family(List<String> fields, List<DocumentId> oldestFirst) {}

  /** The one instance of a list, and how many families have it. */
  private record Shared(List<String> fields, int families) {}

  private final Map<DocumentId, Family> families = new ConcurrentHashMap<>();
  private final Map<List<String>, Shared> lists = new HashMap<>();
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
        families
            .computeIfAbsent(resource, unused -> new Family(share(fields, 1), new ArrayList<>(1)))
            .oldestFirst();
    ids.remove(id);
    ids.add(id);
    return ids.size() > MAX_PER_RESOURCE ? ids.get(0) : null;
  }

  void remove(DocumentId resource, DocumentId id) {
    Family family = families.get(resource);
    if (family != null && family.oldestFirst().remove(id) && family.oldestFirst().isEmpty()) {
      families.remove(resource);
      share(family.fields(), -1);
    }
  }

  List<String> fields(DocumentId resource) {
    Family family = families.get(resource);
    return family == null ? List.of() : family.fields();
  }

  List<DocumentId> ids(DocumentId resource) {
    Family family = families.get(resource);
    return family == null ? List.of() : List.copyOf(family.oldestFirst());
  }

  private List<String> share(List<String> fields, int moreFamilies) {
    Shared before = lists.getOrDefault(fields, new Shared(fields, 0));
    Shared after = new Shared(before.fields(), before.families() + moreFamilies);
    if (after.families() == 0) {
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
