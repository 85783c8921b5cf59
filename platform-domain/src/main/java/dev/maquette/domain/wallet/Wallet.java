package dev.maquette.domain.wallet;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A wallet as its account's holder sees it. */
@Schema(description = "A wallet that signs in to an account.")
public record Wallet(
        @Schema(
                description = "Its address: with ERC-55's checksum, or in base58.",
                example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
        String address,

        @Schema(description = "Its kind.", example = "evm") ChainType chainType,

        @Schema(description = "For a contract wallet, the one chain on which it counts.", example = "8453") @Nullable
        Long chainId,

        @Schema(
                description = "Whether it is the oldest, which the account shows as `wallet_address`.",
                example = "true")
        boolean isPrimary,

        @Schema(description = "When it was linked.", example = "2026-01-15T10:00:00Z")
        Instant createdAt) {}
