/** Reads HLS playlists and DASH manifests, as pure functions with bounded work and results. */
@NullMarked
package wayside.node.playlist;

import org.jspecify.annotations.NullMarked;
