package dev.maquette.domain.action;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.signing.PersonalMessages;
import dev.maquette.domain.signing.Signer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Checks an exported log, line by line and with no server. */
public final class LogCheck {
    /**
     * What a sound export holds.
     *
     * @param signed how many actions each signer has. A contract wallet's could not be checked, as that takes its chain
     */
    public record Verified(String agentId, long actions, long erased, String publicKey, Map<Signer, Long> signed) {}

    private final Map<Signer, Long> signed = new LinkedHashMap<>();
    private Link.Head head = Link.Head.EMPTY;
    private @Nullable Verified verified;
    private long erased;
    private long line;

    /** Takes the next line, and refuses the first that is wrong. */
    public void read(String text) {
        line++;
        if (text.isBlank()) {
            return;
        }
        require(verified == null, "comes after the seal");
        try {
            JsonNode json = Json.MAPPER.readTree(text);
            if (json.path("seal").isObject()) {
                close(Json.MAPPER.treeToValue(json.get("seal"), Seal.class));
            } else {
                require(json.path("created_at").isString(), "is not an action");
                follow(Json.MAPPER.treeToValue(json, Link.class));
            }
        } catch (JacksonException e) {
            throw fault("is not an action as the export wrote it");
        }
    }

    public Verified finish() {
        if (verified == null) {
            throw new Refusal(ErrorCode.INVALID_INPUT, "It has no seal at its end, so it was cut short.");
        }
        return verified;
    }

    private void follow(Link link) {
        require(
                link.sequence() == head.sequence() + 1 && head.hash().equals(link.previousHash()),
                "does not follow action " + head.sequence() + ": one was removed, added or moved");
        require(link.expectedHash().equals(link.hash()), "was changed: its hash does not match");
        require(link.payloadMatches(), "was changed: its payload or subject does not match its hash");
        if (link.signature() != null) {
            Signer signer = new Signer(String.valueOf(link.signerAddress()), link.signerChainId());
            require(
                    signer.chainId() != null
                            || PersonalMessages.signerOf(link.signedMessage().getBytes(UTF_8), link.signature())
                                    .equals(Optional.of(signer.address())),
                    "has a signature that is not its signer's");
            signed.merge(signer, 1L, Long::sum);
        }
        erased += link.payload() == null ? 1 : 0;
        head = new Link.Head(link.sequence(), link.hash());
    }

    private void close(Seal seal) {
        require(seal.holds(), "is a seal whose signature is wrong");
        require(
                head.equals(new Link.Head(seal.count(), seal.head())),
                "seals " + seal.count() + " actions, and not these");
        verified = new Verified(seal.agentId(), seal.count(), erased, seal.publicKey(), signed);
    }

    private void require(boolean holds, String problem) {
        if (!holds) {
            throw fault(problem);
        }
    }

    private Refusal fault(String problem) {
        return new Refusal(ErrorCode.INVALID_INPUT, "Line " + line + " " + problem + ".");
    }
}
