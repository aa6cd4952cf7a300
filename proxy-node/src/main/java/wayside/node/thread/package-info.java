/** The station thread, and the queues through which other threads give it work. */
@NullMarked
package wayside.node.thread;

import org.jspecify.annotations.NullMarked;
