package dev.maquette.domain.agent;

import dev.maquette.domain.asset.Visibility;
import dev.maquette.domain.request.Json;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An agent as other features read it. It holds secrets, so it never goes to a caller as it is. */
public record Persona(
        String id,
        String workspaceId,
        String name,
        String description,
        Visibility visibility,
        @Nullable String avatarId,
        Manifest manifest,
        List<AgentClip> animations,
        EmbedPolicy embedPolicy,
        SkillPolicy skillPolicy,
        long revision,
        Instant createdAt,
        Instant updatedAt) {

    /** Reads a row of {@code public_agent}, which has no secrets. */
    static Persona ofPublicRow(ResultSet row, int number) throws SQLException {
        return of(row, "public_manifest", SkillPolicy.OWNED);
    }

    static Persona ofOwnRow(ResultSet row, int number) throws SQLException {
        return of(row, "manifest", Json.MAPPER.readValue(row.getString("skill_policy"), SkillPolicy.class));
    }

    private static Persona of(ResultSet row, String manifestColumn, SkillPolicy skillPolicy) throws SQLException {
        return new Persona(
                row.getString("id"),
                row.getString("workspace_id"),
                row.getString("name"),
                row.getString("description"),
                Visibility.valueOf(row.getString("visibility")),
                row.getString("avatar_id"),
                Manifest.stored(row.getString(manifestColumn)),
                AgentClip.stored(row.getString("animations")),
                EmbedPolicy.stored(row.getString("embed_policy")),
                skillPolicy,
                row.getLong("revision"),
                row.getTimestamp("created_at").toInstant(),
                row.getTimestamp("updated_at").toInstant());
    }

    public boolean shared() {
        return visibility != Visibility.PRIVATE;
    }
}
