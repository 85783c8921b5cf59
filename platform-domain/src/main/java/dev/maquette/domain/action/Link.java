package dev.maquette.domain.action;

import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.signing.Signer;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An action as it is stored and exported. {@code payload} is the very text that was hashed; it, its salt and its
 * subject are absent once erased.
 */
public record Link(
        long sequence,
        String id,
        String agentId,
        String type,
        @Nullable String sourceSkill,
        @Nullable String signature,
        @Nullable String signerAddress,
        @Nullable Long signerChainId,
        Instant createdAt,
        @Nullable String subject,
        @Nullable String salt,
        @Nullable String payload,
        String payloadHash,
        String previousHash,
        String hash) {
    /** What the first action follows. */
    static final String START = "0".repeat(64);

    static Link after(Head head, Draft draft, @Nullable Endorsement endorsement, Instant now) {
        ActionInput action = draft.action();
        String id = Ids.next("act");
        Function<String, Link> withHash = hash -> new Link(
                head.sequence() + 1,
                id,
                action.agentId(),
                action.type(),
                action.sourceSkill(),
                endorsement == null ? null : endorsement.signature(),
                endorsement == null ? null : endorsement.signer().address(),
                endorsement == null ? null : endorsement.signer().chainId(),
                now,
                action.subject(),
                draft.salt(),
                draft.payload(),
                draft.payloadHash(),
                head.hash(),
                hash);
        return withHash.apply(withHash.apply("").expectedHash());
    }

    String signedMessage() {
        return Draft.message(agentId, type, sourceSkill, payloadHash);
    }

    String expectedHash() {
        return digest(
                previousHash,
                Long.toString(sequence),
                id,
                agentId,
                type,
                sourceSkill,
                signature,
                signerChainId == null ? signerAddress : signerAddress + "@" + signerChainId,
                Long.toString(createdAt.toEpochMilli()),
                payloadHash);
    }

    boolean payloadMatches() {
        return payload == null ? salt == null && subject == null : payloadHash.equals(digest(salt, subject, payload));
    }

    /** No field but the last can hold a line break, so no two lists of fields give the same text. */
    static String digest(@Nullable String... fields) {
        return Tokens.hash(
                Arrays.stream(fields).map(field -> field == null ? "" : field).collect(Collectors.joining("\n")));
    }

    /** The end of a chain. */
    record Head(long sequence, String hash) {
        static final Head EMPTY = new Head(0, START);
    }

    /** A signature that is known to be good, and whose it is. */
    record Endorsement(Signer signer, String signature) {}
}
