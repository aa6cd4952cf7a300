/** Works out what each client will ask for next, and fetches documents ahead for the scheme. */
@NullMarked
package wayside.node.ahead;

import org.jspecify.annotations.NullMarked;
