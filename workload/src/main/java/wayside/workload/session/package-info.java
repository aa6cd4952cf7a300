/** Clients whose next request waits for the last answer: viewers and downloaders. */
@NullMarked
package wayside.workload.session;

import org.jspecify.annotations.NullMarked;
