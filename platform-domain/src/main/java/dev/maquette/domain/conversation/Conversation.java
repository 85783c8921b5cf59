package dev.maquette.domain.conversation;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.maquette.domain.llm.Message;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A conversation as its agent's workspace sees it. */
@Schema(description = "A stored conversation.")
public record Conversation(
        @Schema(description = "`conv_` and 12 characters.", example = "conv_Zk3v9QxT1bLw")
        String id,

        @Schema(description = "The agent.", example = "agnt_Zk3v9QxT1bLw")
        String agentId,

        @Schema(description = "The end user; null when it was the workspace itself.", example = "customer-42") @Nullable
        String subject,

        @Schema(description = "How many messages it has, tools' results included.", example = "4")
        int messageCount,

        @Schema(description = "What the agent recalls of it later, once that has been written.") @Nullable
        String summary,

        @Schema(description = "Oldest first. Lists leave them out.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        List<Message> messages,

        @Schema(
                implementation = Object.class,
                description =
                        "The variables that the agent's orchestration server has set, if any. Lists leave them out.",
                example = "{\"step\": 2}")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        JsonNode variables,

        @Schema(description = "When it began.") Instant createdAt,
        @Schema(description = "When it last grew.") Instant updatedAt) {}
