/** What a node serves to help a client use it: the set-up page, its root and the PAC file. */
@NullMarked
package wayside.node.setup;

import org.jspecify.annotations.NullMarked;
