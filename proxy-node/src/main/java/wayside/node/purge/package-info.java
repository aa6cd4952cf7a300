/** Carries purges out, remembers them, and spreads them through the mesh. */
@NullMarked
package wayside.node.purge;

import org.jspecify.annotations.NullMarked;
