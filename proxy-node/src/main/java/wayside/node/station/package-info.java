/** Hosts a scheme in a live node, and moves documents between stations for it. */
@NullMarked
package wayside.node.station;

import org.jspecify.annotations.NullMarked;
