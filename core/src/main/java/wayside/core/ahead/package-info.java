/**
 * Fetching a client's upcoming documents before it asks for them. The station that has the client
 * plans, and any station may be ordered to fetch. A scheme uses {@link
 * wayside.core.ahead.SendingAhead}.
 */
@NullMarked
package wayside.core.ahead;

import org.jspecify.annotations.NullMarked;
