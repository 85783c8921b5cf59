package dev.maquette.domain.signing;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The addresses that sign for an agent. */
@Schema(description = "The addresses that sign for an agent.")
public record AgentWallet(
        @Schema(
                description = "The outside wallet that is linked to it.",
                example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
        @Nullable
        String walletAddress,

        @Schema(description = "That wallet's chain, if it is a contract.", example = "8453") @Nullable
        Long chainId,

        @Schema(description = "When that wallet was linked.", example = "2026-01-15T10:00:00Z") @Nullable
        Instant linkedAt,

        @Schema(
                description = "The address of the agent's own key.",
                example = "0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC")
        String signingAddress) {}
