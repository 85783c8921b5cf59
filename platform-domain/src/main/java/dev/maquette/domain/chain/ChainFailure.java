package dev.maquette.domain.chain;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;

/** An RPC provider failed or refused. The message is for the operator's log, and never holds the provider's URL. */
public final class ChainFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final long chainId;
    private final boolean throttled;

    public ChainFailure(Chain chain, String problem) {
        this(chain, problem, false);
    }

    public ChainFailure(Chain chain, String problem, boolean throttled) {
        super("The RPC provider of " + chain + " " + problem);
        chainId = chain.id();
        this.throttled = throttled;
    }

    /** Tells whether the provider wants fewer requests, so that asking again at once would make things worse. */
    public boolean isThrottled() {
        return throttled;
    }

    /** Gives what a caller is told, who may be a stranger. */
    public Refusal refusal() {
        return new Refusal(
                        ErrorCode.CHAIN_ERROR,
                        "Chain " + chainId + " could not be read, as its RPC provider failed. Try again in a moment.")
                .because(this);
    }
}
