package dev.maquette.domain.chain;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads chains through their RPC providers. No transaction may be open across a call. Each method throws
 * {@link ChainFailure} when the provider gives no answer. Addresses are canonical, and other hex is in lower case.
 */
public interface Nodes {
    /** Gives the newest block. */
    Block head(Chain chain);

    /** Gives the block that now stands at a height, or none where the chain is shorter. */
    Optional<Block> block(Chain chain, long number);

    /** Gives one contract's events whose first topic is among those given, in the chain's order. Both ends count. */
    List<Log> logs(Chain chain, String contract, List<String> topics, long fromBlock, long toBlock);

    /** Gives a transaction's receipt, or none while it is not in a block. */
    Optional<Receipt> receipt(Chain chain, String transactionHash);

    /**
     * Runs a call on the newest block. It gives none where the contract reverts, and "0x" where there is no contract.
     *
     * @param contract null to run {@code data} as a contract's creation, and get what that returns
     */
    Optional<String> call(Chain chain, @Nullable String contract, String data);

    /** Tells whether a contract stands at an address. */
    boolean hasCode(Chain chain, String address);

    /** A block's header. */
    record Block(long number, String hash, String parentHash, Instant time) {}

    /** An event. */
    record Log(
            String contract,
            List<String> topics,
            String data,
            long blockNumber,
            String blockHash,
            String transactionHash,
            long index) {}

    /** What a transaction did. */
    record Receipt(boolean succeeded, String from, long blockNumber, String blockHash, List<Log> logs) {}
}
