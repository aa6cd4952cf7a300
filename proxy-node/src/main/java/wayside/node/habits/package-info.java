/** Keeps what a predictor has learned across restarts. */
@NullMarked
package wayside.node.habits;

import org.jspecify.annotations.NullMarked;
