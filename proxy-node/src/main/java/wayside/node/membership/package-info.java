/** Which peers are up, how well their links work, and the routes that follow. */
@NullMarked
package wayside.node.membership;

import org.jspecify.annotations.NullMarked;
