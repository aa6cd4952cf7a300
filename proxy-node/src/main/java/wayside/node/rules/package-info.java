/**
 * The rules of a shared HTTP cache, as pure functions of messages and time. {@link
 * wayside.node.rules.CacheRules} says what may be stored, {@link wayside.node.rules.Reuse} when it
 * may be used, and {@link wayside.node.rules.ResponseKind} what the client then gets.
 */
@NullMarked
package wayside.node.rules;

import org.jspecify.annotations.NullMarked;
