package dev.maquette.domain.action;

import dev.maquette.domain.request.Json;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** An action as a caller sees it. */
@Schema(description = "An entry of an agent's log.")
public record Action(
        @Schema(description = "`act_` and 12 characters.", example = "act_Zk3v9QxT1bLw")
        String id,

        @Schema(description = "The agent.", example = "agnt_Zk3v9QxT1bLw")
        String agentId,

        @Schema(description = "Its place in the log, from 1.", example = "7")
        long sequence,

        @Schema(description = "What kind of thing it did.", example = "speak")
        String type,

        @Schema(implementation = Object.class, description = "The details; null once its subject is erased.") @Nullable
        JsonNode payload,

        @Schema(description = "The end user whom it concerns.", example = "customer-42") @Nullable
        String subject,

        @Schema(description = "The skill that did it.", example = "greeting") @Nullable
        String sourceSkill,

        @Schema(description = "The ERC-191 signature of `signed_message`, verified when it was logged.") @Nullable
        String signature,

        @Schema(description = "Who signed: the agent's own key or its linked wallet.") @Nullable
        String signerAddress,

        @Schema(description = "The signer's chain, if it is a contract wallet.", example = "8453") @Nullable
        Long signerChainId,

        @Schema(description = "The text that was signed.") @Nullable
        String signedMessage,

        @Schema(description = "The salted SHA-256 of its subject and payload.")
        String payloadHash,

        @Schema(description = "The hash of the action before it.")
        String previousHash,

        @Schema(description = "Its own hash, which covers the two others.")
        String hash,

        @Schema(description = "When it was logged.") Instant createdAt) {

    static Action of(Link link) {
        return new Action(
                link.id(),
                link.agentId(),
                link.sequence(),
                link.type(),
                link.payload() == null ? null : Json.readObject(link.payload()),
                link.subject(),
                link.sourceSkill(),
                link.signature(),
                link.signerAddress(),
                link.signerChainId(),
                link.signature() == null ? null : link.signedMessage(),
                link.payloadHash(),
                link.previousHash(),
                link.hash(),
                link.createdAt());
    }
}
