package dev.maquette.domain.action;

import dev.maquette.domain.signing.PersonalMessages;
import dev.maquette.domain.subject.Audience;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Something that an agent did. */
@Schema(description = "Something that an agent did.")
public record ActionInput(
        @Schema(description = "The agent.", example = "agnt_Zk3v9QxT1bLw") @NotNull
        String agentId,

        @Schema(description = "What kind of thing, in up to 64 letters, digits and `_.:-`.", example = "speak")
        @NotNull
        @Pattern(regexp = "[\\w.:-]{1,64}", message = "must be up to 64 letters, digits and _.:-")
        String type,

        @Schema(
                implementation = Object.class,
                description = "An object of at most 64 KiB.",
                example = "{\"text\": \"Hello!\"}")
        @Nullable
        JsonNode payload,

        @Schema(
                description = "The end user whom it concerns. Erasing them erases the payload.",
                example = "customer-42")
        @Nullable
        String subject,

        @Schema(description = "The skill that did it.", example = "greeting")
        @Pattern(regexp = "\\P{Cc}{1,100}", message = "must be one line of at most 100 characters")
        @Nullable
        String sourceSkill,

        @Schema(
                description = "The ERC-191 signature of the action's text by the agent's linked wallet, in hex. It is"
                        + " verified.")
        @Pattern(regexp = PersonalMessages.SIGNATURE, message = PersonalMessages.SIGNATURE_ADVICE)
        @Nullable
        String signature,

        @Schema(description = "The address that signed; the linked wallet's unless given.")
        @Pattern(regexp = "0x[0-9a-fA-F]{40}", message = "must be 0x and 40 hexadecimal digits")
        @Nullable
        String signerAddress,

        @Schema(
                description = "With a signature: 16 to 64 random letters, digits, `_` and `-`, new for each action.",
                example = "3f2b8c1e-7d4a-4e0b-9c55-0a1b2c3d4e5f")
        @Pattern(regexp = "[\\w-]{16,64}", message = "must be 16 to 64 letters, digits, _ and -")
        @Nullable
        String salt) {

    /** Describes what an agent did in a conversation. */
    public static ActionInput of(Audience audience, String type, ObjectNode payload, @Nullable String sourceSkill) {
        return new ActionInput(audience.agentId(), type, payload, audience.subject(), sourceSkill, null, null, null);
    }
}
