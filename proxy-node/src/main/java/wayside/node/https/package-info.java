/** The certificates with which a node answers for the HTTPS hosts that its operator names. */
@NullMarked
package wayside.node.https;

import org.jspecify.annotations.NullMarked;
