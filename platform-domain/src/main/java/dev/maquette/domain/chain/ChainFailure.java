package dev.maquette.domain.chain;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;

/** An RPC provider failed or refused. The message is for the operator's log, and never holds the provider's URL. */
public final class ChainFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final long chainId;

    public ChainFailure(Chain chain, String problem) {
        super("The RPC provider of " + chain + " " + problem);
        chainId = chain.id();
    }

    /** Gives what a caller is told, who may be a stranger. */
    public Refusal refusal() {
        return new Refusal(
                        ErrorCode.CHAIN_ERROR,
                        "Chain " + chainId + " could not be read, as its RPC provider failed. Try again in a moment.")
                .because(this);
    }
}
