package dev.maquette.domain.wallet;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.signing.EvmSignatures;
import dev.maquette.domain.signing.Signer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Decides whether a signed message proves, here and now, that its sender holds a wallet. */
@Component
class Proofs {
    static final int LONGEST_MESSAGE = 8192;

    /** How wrong a client's clock may be about the time of issue. */
    private static final Duration SKEW = Duration.ofMinutes(5);

    /**
     * A wallet that has proved itself, with the nonce that it has yet to spend.
     *
     * @param chainId set for a contract wallet only
     */
    record Proof(ChainType type, String address, @Nullable Long chainId, String nonce, Instant expiresAt) {}

    private final WalletChallenges challenges;
    private final Nonces nonces;
    private final EvmSignatures signatures;
    private final Site site;
    private final OwnOrigins origins;
    private final Clock clock;

    Proofs(WalletChallenges challenges, Nonces nonces, EvmSignatures signatures, Site site, Clock clock) {
        this.challenges = challenges;
        this.nonces = nonces;
        this.signatures = signatures;
        this.site = site;
        this.origins = new OwnOrigins(site);
        this.clock = clock;
    }

    /** The signature comes last, as it may take a call to a chain. No transaction may be open. */
    Proof check(ChainType type, String text, String signature) {
        SignInMessage message = MessageParser.parse(type, text);
        checkPlace(message);
        Instant now = clock.instant();
        Instant expiresAt = nonces.expiryOf(message.nonce())
                .filter(now::isBefore)
                .orElseThrow(() ->
                        refusal("message", "has a nonce that is unknown or older than ten minutes. Get a new one"));
        checkTimes(message, now);
        String address = message.address();
        Optional<Signer> signer;
        if (type == ChainType.EVM) {
            long chainId = challenges.requireChain(Long.parseLong(Objects.requireNonNull(message.chainId())));
            signer = signatures.check(address, text, signature, chainId);
        } else {
            signer = Optional.of(new Signer(address, null))
                    .filter(any -> SolanaSignatures.holds(address, text, signature));
        }
        String advice = type == ChainType.EVM ? ". A contract wallet must name a chain that is set up here" : "";
        return signer.map(found -> new Proof(type, address, found.chainId(), message.nonce(), expiresAt))
                .orElseThrow(() -> refusal("signature", "is not that of " + address + " for this message" + advice));
    }

    /** Spends the nonce in the transaction that acts on the proof. */
    void spend(Proof proof) {
        if (!nonces.spend(proof.nonce(), proof.expiresAt())) {
            throw refusal("message", "has a nonce that was used already. Get a new one");
        }
    }

    private void checkPlace(SignInMessage message) {
        String ours = site.origin() + " (MAQUETTE_PUBLIC_URL)";
        if (!origins.include(message.scheme(), message.domain())) {
            throw refusal("message", "is for another domain than that of " + ours);
        }
        if (message.uri() != null && !origins.include(message.uri())) {
            throw refusal("message", "has a URI outside " + ours);
        }
    }

    private static void checkTimes(SignInMessage message, Instant now) {
        String here = ". The time here is " + now;
        Instant issuedAt = message.issuedAt();
        if (issuedAt != null
                && (issuedAt.isAfter(now.plus(SKEW))
                        || issuedAt.isBefore(now.minus(Nonces.LIFETIME).minus(SKEW)))) {
            throw refusal("message", "has an Issued At that is not about now" + here);
        }
        if (message.expirationTime() != null && !now.isBefore(message.expirationTime())) {
            throw refusal("message", "has expired" + here);
        }
        if (message.notBefore() != null && now.isBefore(message.notBefore())) {
            throw refusal("message", "is not valid yet" + here);
        }
    }

    private static Refusal refusal(String path, String problem) {
        return new Refusal(
                ErrorCode.UNAUTHORIZED, path + " " + problem + ".", List.of(new Refusal.Detail(path, problem)));
    }
}
