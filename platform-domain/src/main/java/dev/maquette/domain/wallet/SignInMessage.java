package dev.maquette.domain.wallet;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What is checked of a sign-in message. Solana's may leave out the URI, the chain and the time of issue. */
record SignInMessage(
        @Nullable String scheme,
        String domain,
        String address,
        @Nullable String uri,
        @Nullable String chainId,
        String nonce,
        @Nullable Instant issuedAt,
        @Nullable Instant expirationTime,
        @Nullable Instant notBefore) {}
