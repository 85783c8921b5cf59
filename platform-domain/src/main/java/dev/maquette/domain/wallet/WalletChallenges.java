package dev.maquette.domain.wallet;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Tells a client what to have its wallet sign. */
@Service
public class WalletChallenges {
    private static final String STATEMENT = "Prove to Maquette that this wallet is yours. It costs nothing.";
    private static final long ETHEREUM = 1;

    /** Whose message to write. */
    @Schema(description = "The wallet for which to write the message.")
    public record WalletChallengeRequest(
            @Schema(description = "The wallet's address.", example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
            @Nullable
            String address,

            @Schema(description = "The chain of an Ethereum wallet; 1 unless given.", example = "8453")
            @JsonAlias("chainId")
            @Nullable
            Long chainId) {}

    /** The makings of a sign-in message. */
    @Schema(description = "A nonce, and the rest of what a sign-in message needs.")
    public record WalletChallenge(
            @Schema(
                    description = "Good once, for ten minutes.",
                    example = "006968bd78Tq8LmZ0aXc7VbN2kRw9YsH5d41402abc4b2a76b9719d911017c592")
            String nonce,

            @Schema(description = "The domain that the message must name.", example = "avatars.example.com")
            String domain,

            @Schema(description = "A URI that it may name.", example = "https://avatars.example.com")
            String uri,

            @Schema(description = "A statement that it may hold.", example = STATEMENT)
            String statement,

            @Schema(description = "The server's time.", example = "2026-01-15T10:00:00Z")
            Instant issuedAt,

            @Schema(description = "When the nonce lapses.", example = "2026-01-15T10:10:00Z")
            Instant expiresAt,

            @Schema(description = "The EVM chains that it may name; empty if any will do.", example = "[1, 8453]")
            List<Long> chainIds,

            @Schema(description = "The whole text to sign, if `address` was given.") @Nullable
            String message) {}

    private final Nonces nonces;
    private final List<Long> chainIds;
    private final String origin;
    private final Clock clock;

    WalletChallenges(Nonces nonces, Chains chains, Site site, Clock clock) {
        this.nonces = nonces;
        // Wallets start out on Ethereum, and a key's signature is the same on every chain.
        this.chainIds = chains.all().isEmpty()
                ? List.of()
                : Stream.concat(Stream.of(ETHEREUM), chains.all().stream().map(Chain::id))
                        .distinct()
                        .toList();
        this.origin = site.origin();
        this.clock = clock;
    }

    public WalletChallenge issue(ChainType type, WalletChallengeRequest request) {
        Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
        Instant expiresAt = now.plus(Nonces.LIFETIME);
        String nonce = nonces.issue(expiresAt);
        String domain = origin.substring(origin.indexOf("://") + 3);
        boolean evm = type == ChainType.EVM;
        String chain =
                evm ? "\nChain ID: " + requireChain(Objects.requireNonNullElse(request.chainId(), ETHEREUM)) : "";
        String message = null;
        if (request.address() != null) {
            String address =
                    type.address(request.address()).orElseThrow(() -> Refusal.invalid("address", type.addressAdvice()));
            message = domain + type.greeting() + "\n" + address + "\n\n" + STATEMENT + "\n\nURI: " + origin
                    + "\nVersion: 1" + chain + "\nNonce: " + nonce + "\nIssued At: " + now + "\nExpiration Time: "
                    + expiresAt;
        }
        return new WalletChallenge(
                nonce, domain, origin, STATEMENT, now, expiresAt, evm ? chainIds : List.of(), message);
    }

    long requireChain(long id) {
        if (id < 0 || Long.toString(id).length() > 18) {
            throw Refusal.invalid("chain_id", "must be a number of at most 18 digits");
        }
        if (!chainIds.isEmpty() && !chainIds.contains(id)) {
            throw new Refusal(
                    ErrorCode.CHAIN_NOT_SUPPORTED,
                    "Chain " + id + " is not set up on this instance. Sign on one of " + chainIds + ".");
        }
        return id;
    }
}
