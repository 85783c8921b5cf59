package dev.maquette.domain.action;

import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.signing.AgentKeys;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** An action that has no place in the log yet: all that its signer can know of it. */
record Draft(ActionInput action, String salt, String payload, String payloadHash) {
    static Draft of(ActionInput action) {
        // A caller cannot have signed a salt of ours.
        String salt =
                Objects.requireNonNullElseGet(action.salt(), () -> action.signature() == null ? Tokens.next("") : "");
        JsonNode given = action.payload();
        String payload = given == null || given.isNull() ? "{}" : PayloadText.of(given);
        return new Draft(action, salt, payload, Link.digest(salt, action.subject(), payload));
    }

    String message() {
        return message(action.agentId(), action.type(), action.sourceSkill(), payloadHash);
    }

    /** It holds the payload's hash and not the payload, so the signature outlives an erasure and gives nothing away. */
    static String message(String agentId, String type, @Nullable String sourceSkill, String payloadHash) {
        return AgentKeys.ACTION_HEADING + "Agent: " + agentId + "\nType: " + type + "\nSkill: "
                + Objects.requireNonNullElse(sourceSkill, "") + "\nPayload: " + payloadHash;
    }
}
