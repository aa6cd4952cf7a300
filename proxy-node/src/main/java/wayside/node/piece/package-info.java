/** Reads documents that are in pieces, and fetches what is missing from stations or the origin. */
@NullMarked
package wayside.node.piece;

import org.jspecify.annotations.NullMarked;
