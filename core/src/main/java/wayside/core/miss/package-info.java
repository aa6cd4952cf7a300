/**
 * The course of a miss, which a live node and the simulator share. It is for those who host a
 * station; a scheme sees only {@link wayside.core.station.Miss}.
 */
@NullMarked
package wayside.core.miss;

import org.jspecify.annotations.NullMarked;
