/** The command line. */
@NullMarked
package wayside.cli;

import org.jspecify.annotations.NullMarked;
