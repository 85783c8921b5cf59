package dev.maquette.domain.registry;

import dev.maquette.domain.chain.Chain;
import java.math.BigInteger;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an agent, from the index or from the chain.
 *
 * @param registeredAt null for one that is not in the index
 * @param upToDate whether the chain has said so now, or the crawler was at its head a moment ago
 */
record Entry(
        Chain chain,
        BigInteger agentId,
        String owner,
        String uri,
        @Nullable Instant registeredAt,
        Reading reading,
        boolean upToDate) {}
