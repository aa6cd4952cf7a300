/** What the operator and the built-in recipes say of URLs. All of it is data and pure functions. */
@NullMarked
package wayside.node.recipe;

import org.jspecify.annotations.NullMarked;
