package dev.maquette.domain.memory;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.maquette.domain.access.Subject;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.subject.Audience;
import dev.maquette.domain.text.Folding;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A memory as a caller writes it. */
@Schema(
        description =
                "A memory to write. It replaces an earlier one whole, so a member that is left out gets its default.")
public record MemoryInput(
        @Schema(description = "The agent. Needed where the path does not name it.", example = "agnt_Zk3v9QxT1bLw")
        @JsonAlias("agentId")
        @Nullable
        String agentId,

        @Schema(description = "Replaces the agent's memory of this id, if it has one.", example = "mem_Zk3v9QxT1bLw")
        @Size(max = 200)
        @Nullable
        String id,

        @Schema(description = "What it is about; `user` by default.", example = "user") @Nullable
        MemoryType type,

        @Schema(description = "`fact` by default.", example = "fact") @Nullable
        Tier tier,

        @Schema(description = "A title.", example = "Answer length") @Size(max = 200) @Nullable
        String name,

        @Schema(description = "What to remember.", example = "Prefers concise answers.") @NotBlank @Size(max = LONGEST)
        String content,

        @Schema(description = "Stored in lower case; each has at most 40 characters.", example = "[\"style\"]")
        @Size(max = 20)
        @Nullable
        List<@NotBlank @Size(max = 40) String> tags,

        @Schema(
                description = "An object of your own, of at most 4,000 characters and 16 levels.",
                example = "{\"source\": \"survey\"}")
        @Nullable
        JsonNode context,

        @Schema(description = "How much it matters, from 0 to 1; 0.5 by default.", example = "0.8") @Nullable
        Double salience,

        @Schema(description = "The end user whom it is about. No other visitor recalls it.", example = "customer-42")
        @Nullable
        String subject,

        @Schema(description = "Lets every visitor recall it; false by default.", example = "false") @Nullable
        Boolean shared,

        @Schema(
                description = "Your own key. Writing it again for the same agent and subject replaces the memory.",
                example = "answer-length")
        @JsonAlias("clientId")
        @Size(min = 1, max = 200)
        @Nullable
        String clientId,

        @Schema(description = "For a summary, its conversation, which has only one.", example = "conv_Zk3v9QxT1bLw")
        @Size(min = 1, max = 200)
        @Nullable
        String conversationId,

        @Schema(description = "When to forget it; never by default.", example = "2030-01-01T00:00:00Z")
        @JsonAlias("expiresAt")
        @Nullable
        Instant expiresAt,

        @Schema(description = "Dates a new memory back.", example = "2026-01-15T10:00:00Z") @Nullable
        Instant createdAt,

        @Schema(
                description = "When a new memory that is dated back was last changed.",
                example = "2026-01-15T10:00:00Z")
        @Nullable
        Instant updatedAt) {

    static final int LONGEST = 16_000;
    private static final int DEEPEST_CONTEXT = 16;

    private static final int LONGEST_CONTEXT = 4000;

    /** Gives a fact with no key, which nobody but its subject recalls. */
    public static MemoryInput fact(
            String agentId,
            @Nullable String subject,
            @Nullable String type,
            String content,
            @Nullable Double salience,
            @Nullable List<String> tags) {
        return new MemoryInput(
                agentId,
                null,
                Literals.choice("type", type, MemoryType.class),
                null,
                null,
                content,
                tags,
                null,
                salience,
                subject,
                null,
                null,
                null,
                null,
                null,
                null);
    }

    static MemoryInput summary(Audience audience, String conversationId, String text) {
        return new MemoryInput(
                audience.agentId(),
                null,
                null,
                Tier.SUMMARY,
                null,
                text,
                null,
                null,
                null,
                audience.subject(),
                null,
                null,
                conversationId,
                null,
                null,
                null);
    }

    MemoryInput withContext(JsonNode other) {
        return new MemoryInput(
                agentId,
                id,
                type,
                tier,
                name,
                content,
                tags,
                other,
                salience,
                subject,
                shared,
                clientId,
                conversationId,
                expiresAt,
                createdAt,
                updatedAt);
    }

    /** Refuses a faulty input, or gives the memory that it asks for. Its id is empty unless it names one. */
    Memory toMemory(String agent, Instant now) {
        check();
        Instant created = notAfter(now, Literals.storable("created_at", createdAt != null ? createdAt : updatedAt));
        Instant updated = updatedAt == null ? created : notAfter(now, Literals.storable("updated_at", updatedAt));
        Memory memory = new Memory(
                Objects.requireNonNullElse(id, ""),
                agent,
                Objects.requireNonNullElse(type, MemoryType.USER),
                Objects.requireNonNullElse(tier, Tier.FACT),
                name == null || name.isBlank() ? null : name,
                content,
                tags == null
                        ? List.of()
                        : tags.stream().map(Folding::tag).distinct().toList(),
                JsonMapper.shared().readTree(context == null || context.isNull() ? "{}" : context.toString()),
                salience == null ? 0.5 : salience,
                subject,
                Boolean.TRUE.equals(shared),
                clientId,
                conversationId,
                Literals.storable("expires_at", expiresAt),
                created,
                updated.isBefore(created) ? created : updated,
                null,
                0);
        if (memory.tags().stream().anyMatch(tag -> tag.isEmpty() || tag.length() > 40)) {
            throw Refusal.invalid("tags", "must each have 1 to 40 characters");
        }
        memory.tags().forEach(tag -> Inputs.checkText("tags", tag));
        return memory;
    }

    private void check() {
        Inputs.check(this);
        if (content.isBlank()) {
            throw Refusal.invalid("content", "must not be blank");
        }
        if (salience != null && !(salience >= 0 && salience <= 1)) {
            throw Refusal.invalid("salience", "must be from 0 to 1");
        }
        Subject.check("subject", subject);
        if (conversationId != null && tier != Tier.SUMMARY) {
            throw Refusal.invalid("conversation_id", "can be given only with the tier summary");
        }
        if (context != null && !context.isNull()) {
            if (!context.isObject()
                    || !Json.isShallow(context, DEEPEST_CONTEXT)
                    || context.toString().length() > LONGEST_CONTEXT) {
                throw Refusal.invalid("context", "must be an object of at most 4,000 characters and 16 levels");
            }
            Inputs.checkText("context", context.toString());
        }
        Inputs.checkText("id", id);
        Inputs.checkText("name", name);
        Inputs.checkText("content", content);
        Inputs.checkText("subject", subject);
        Inputs.checkText("client_id", clientId);
        Inputs.checkText("conversation_id", conversationId);
    }

    private static Instant notAfter(Instant now, @Nullable Instant time) {
        return time == null || time.isAfter(now) ? now : time;
    }
}
