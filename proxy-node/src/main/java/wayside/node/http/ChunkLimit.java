package wayside.node.http;

import reactor.util.context.ContextView;

/**
 * How large a chunk a body's reader can afford to be left holding, told to the source through
 * Reactor's context. It matters to a source that can read the rest again later, such as a file.
 */
@FunctionalInterface
public interface ChunkLimit {
  /** Any thread may ask. */
  int bytes();

  static ChunkLimit of(ContextView context) {
    return context.<ChunkLimit>getOrEmpty(ChunkLimit.class).orElse(() -> Integer.MAX_VALUE);
  }
}
