package wayside.core.scheme.fuzzy;

import wayside.core.roaming.Use;

/** A document to offer, and whether it was offered before, when it was not yet popular. */
record PendingOffer(Use use, boolean offeredBefore) {}
