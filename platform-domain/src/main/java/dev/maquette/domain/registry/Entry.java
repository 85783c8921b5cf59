package dev.maquette.domain.registry;

import dev.maquette.domain.chain.Chain;
import java.math.BigInteger;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an agent, from the index or from the chain.
 *
 * @param registeredAt null for one that is not in the index
 */
record Entry(
        Chain chain,
        BigInteger agentId,
        String owner,
        String uri,
        @Nullable Instant registeredAt,
        Reading reading) {}
