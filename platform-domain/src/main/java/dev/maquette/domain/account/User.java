package dev.maquette.domain.account;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An account as its holder sees it. */
@Schema(description = "A person's account.")
public record User(
        @Schema(description = "The account's id.", example = "usr_Zk3v9QxT1bLw")
        String id,

        @Schema(
                description = "The address to sign in with, in lower case. An account without one has no password.",
                example = "owner@example.com")
        @Nullable
        String email,

        @Schema(description = "The oldest of its wallets.", example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
        @Nullable
        String walletAddress,

        @Schema(description = "The name that other members see.", example = "Owner")
        String displayName,

        @Schema(description = "Rises with every change; the ETag.", example = "0")
        long revision,

        @Schema(description = "When the account was made.", example = "2026-01-15T10:00:00Z")
        Instant createdAt) {
    /** Gives what the person signs in as: their email, or else their wallet's address. */
    public String login() {
        return email == null ? Objects.requireNonNull(walletAddress) : email;
    }
}
