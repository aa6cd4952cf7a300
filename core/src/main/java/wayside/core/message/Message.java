package wayside.core.message;

/**
 * One message to one neighbour. It may be lost or late, so no scheme may depend on its arrival.
 * Constructors refuse what is out of bounds, because messages come from other machines.
 */
public sealed interface Message
    permits Abstain,
        Answer,
        Claim,
        Digest,
        Handover,
        Inventory,
        Location,
        Lookup,
        Needs,
        Offer,
        Order,
        Proposal,
        Query,
        Readiness,
        Resend,
        Rewind,
        Role,
        Routed {}
