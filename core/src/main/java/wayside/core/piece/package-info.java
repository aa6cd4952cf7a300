/**
 * Large documents in pieces: which bytes a store holds, and where to get the others. It is for
 * those who host a station. A scheme places whole documents, and their pieces follow them.
 */
@NullMarked
package wayside.core.piece;

import org.jspecify.annotations.NullMarked;
