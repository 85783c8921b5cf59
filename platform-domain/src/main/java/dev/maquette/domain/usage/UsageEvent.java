package dev.maquette.domain.usage;

import io.swagger.v3.oas.annotations.media.Schema;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One recorded call. */
@Schema(description = "One call of chat, the proxy, speech or an MCP tool.")
public record UsageEvent(
        @Schema(description = "Rises with time.", example = "42")
        long id,

        @Schema(
                description = "`chat`, `summary`, `utility`, `llm_proxy`, `transcription`, `tts` or `mcp`.",
                example = "chat")
        String kind,

        @Schema(description = "An account's id, `visitor` or `system`.", example = "usr_Zk3v9QxT1bLw")
        String actor,

        @Schema(description = "The session, key or grant that was used.", example = "key_Zk3v9QxT1bLw") @Nullable
        String credentialId,

        @Schema(description = "The agent, if there was one.", example = "agnt_Zk3v9QxT1bLw") @Nullable
        String agentId,

        @Schema(description = "The model, the voice's provider or the tool.", example = "claude-sonnet-4-6")
        String name,

        @Schema(description = "`ok`, `cached`, `cancelled` or an error's code.", example = "ok")
        String status,

        @Schema(description = "Tokens sent to the model, cached ones included.", example = "1200")
        long inputTokens,

        @Schema(description = "Tokens that the model made.", example = "80")
        long outputTokens,

        @Schema(description = "Characters that were spoken.", example = "0")
        long characters,

        @Schema(description = "The tools that the model used, in order.", example = "[\"wave\"]")
        List<String> actions,

        @Schema(description = "How long the call took.", example = "950")
        long latencyMs,

        @Schema(description = "When it ended.") Instant createdAt) {

    static UsageEvent read(ResultSet row, int number) throws SQLException {
        return new UsageEvent(
                row.getLong("id"),
                row.getString("kind"),
                row.getString("actor"),
                row.getString("credential_id"),
                row.getString("agent_id"),
                row.getString("name"),
                row.getString("status"),
                row.getLong("input_tokens"),
                row.getLong("output_tokens"),
                row.getLong("characters"),
                List.of((String[]) row.getArray("actions").getArray()),
                row.getLong("latency_ms"),
                row.getTimestamp("created_at").toInstant());
    }
}
