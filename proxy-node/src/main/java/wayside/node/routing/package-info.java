/** Finds the ways through the mesh from what neighbours say of theirs. It does no I/O. */
@NullMarked
package wayside.node.originMap;

import org.jspecify.annotations.NullMarked;
