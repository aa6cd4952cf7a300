package wayside.testbed.sim;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.message.Fingerprints;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Upcoming;
import wayside.core.store.DocumentId;

/**
 * Estimates a message's length as the peer protocol's JSON, from the shape of its record. A new
 * kind of message needs no code here, and nothing is serialised.
 */
final class MessageSizes {
  private static final int TYPE_BYTES = 16;
  private static final int NAME_PUNCTUATION_BYTES = 4;
  private static final int TEXT_BYTES = 6;

  /** With a locator that has a URL of ordinary length. */
  private static final int UPCOMING_BYTES = 260;

  private static final Map<Class<?>, Integer> TYPICAL_BYTES =
      Map.of(
          boolean.class,
          5,
          int.class,
          2,
          long.class,
          12,
          double.class,
          18,
          Long.class,
          12,
          DocumentId.class,
          34,
          NodeId.class,
          TEXT_BYTES,
          ClientId.class,
          TEXT_BYTES,
          String.class,
          TEXT_BYTES);

  /** What every record of a class has, and the components that must be looked at. */
  private record Shape(int fixedBytes, List<Method> varying) {}

  private final IdentityHashMap<Class<?>, Shape> shapes = new IdentityHashMap<>();
  private @Nullable Message last;
  private int lastBytes;

  int of(Message message) {
    // A flood sends one message to many.
    if (message != last) {
      last = message;
      lastBytes = TYPE_BYTES + bytesOf(message);
    }
    return lastBytes;
  }

  private int bytesOf(@Nullable Object value) {
    if (value == null) {
      return 0;
    } else if (value instanceof Fingerprints prints) {
      return prints.textLength();
    } else if (value instanceof Upcoming) {
      return UPCOMING_BYTES;
    } else if (value instanceof Collection<?> items) {
      int bytes = 2;
      for (Object item : items) {
        bytes += bytesOf(item) + 1;
      }
      return bytes;
    }
    Shape shape = shapes.computeIfAbsent(value.getClass(), MessageSizes::shapeOf);
    if (shape == null) {
      return value.toString().length();
    }
    int bytes = shape.fixedBytes();
    for (Method component : shape.varying()) {
      bytes += bytesOf(read(component, value));
    }
    return bytes;
  }

  /** Null for what is written as its text. */
  private static @Nullable Shape shapeOf(Class<?> type) {
    Integer whole = TYPICAL_BYTES.get(type);
    if (whole != null || !type.isRecord()) {
      return whole == null ? null : new Shape(whole, List.of());
    }
    int bytes = 1;
    List<Method> varying = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      Integer typical = TYPICAL_BYTES.get(component.getType());
      bytes +=
          component.getName().length() + NAME_PUNCTUATION_BYTES + (typical == null ? 0 : typical);
      if (typical == null) {
        Method accessor = component.getAccessor();
        accessor.trySetAccessible(); // Spares each call the check.
        varying.add(accessor);
      }
    }
    return new Shape(bytes, varying);
  }

  private static @Nullable Object read(Method accessor, Object record) {
    try {
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("A message's records must be public: " + accessor, e);
    }
  }
}
