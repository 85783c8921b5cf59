package dev.maquette.domain.chain;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;

/** An RPC provider failed or refused. The message is for the operator's log, and never holds the provider's URL. */
public final class ChainFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** What a caller can do about it. */
    public enum Kind {
        /** The provider wants fewer requests, so asking again at once would make things worse. */
        THROTTLED,
        /** The answer passes our limit or the provider's, and always will. */
        TOO_LARGE,
        OTHER
    }

    private final long chainId;
    private final Kind kind;

    public ChainFailure(Chain chain, String problem) {
        this(chain, problem, Kind.OTHER);
    }

    public ChainFailure(Chain chain, String problem, Kind kind) {
        super("The RPC provider of " + chain + " " + problem);
        chainId = chain.id();
        this.kind = kind;
    }

    public boolean isThrottled() {
        return kind == Kind.THROTTLED;
    }

    public boolean isTooLarge() {
        return kind == Kind.TOO_LARGE;
    }

    /** Gives what a caller is told, who may be a stranger. */
    public Refusal refusal() {
        return new Refusal(
                        ErrorCode.CHAIN_ERROR,
                        "Chain " + chainId + " could not be read, as its RPC provider failed. Try again in a moment.")
                .because(this);
    }
}
