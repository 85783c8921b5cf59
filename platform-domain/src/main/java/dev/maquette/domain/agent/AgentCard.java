package dev.maquette.domain.agent;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.maquette.domain.asset.Visibility;
import dev.maquette.domain.request.Versioned;
import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** An agent as a caller sees it. */
@Schema(
        name = "Agent",
        description = "An agent. Outside its workspace, its manifest has only the body, model and voice.")
public record AgentCard(
        @Schema(description = "`agnt_` and 12 characters.", example = "agnt_Zk3v9QxT1bLw")
        String id,

        @Schema(description = "Its name.", example = "Aria") String name,

        @Schema(description = "Plain text.", example = "Our product guide.")
        String description,

        @Schema(description = "Who may see it and talk to it.", example = "public")
        Visibility visibility,

        @Schema(
                description = "The avatar that it wears. Strangers are not told a private one's id.",
                example = "avtr_starter")
        @Nullable
        String avatarId,

        @Schema(
                description = "The avatar's GLB, while there is a ready one. It expires when both are private.",
                example = "https://avatars.example.com/api/avatars/avtr_starter/model.glb")
        @Nullable
        String avatarUrl,

        @Schema(
                description = "The avatar's picture.",
                example = "https://avatars.example.com/api/avatars/avtr_starter/thumbnail.png")
        @Nullable
        String thumbnailUrl,

        @Schema(implementation = Object.class, description = "Its `agent-manifest/0.2` document.")
        JsonNode manifest,

        List<AgentClip> animations,
        @Nullable SkillPolicy skillPolicy,

        @Schema(description = "The chain of its oldest ERC-8004 registration.", example = "8453") @Nullable
        Long chainId,

        @Schema(description = "Its token's id there.", example = "42") @Nullable
        BigInteger chainAgentId,

        @Schema(
                description = "The wallet that owns that token.",
                example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
        @Nullable
        String creatorAddress,

        @Schema(description = "The outside wallet that is linked to it.") @Nullable
        String walletAddress,

        @Schema(description = "The address of its own signing key, once it has one.") @Nullable
        String signingAddress,

        @Schema(description = "When it was made.") Instant createdAt,
        @Schema(description = "When it last changed.") Instant updatedAt,
        @JsonIgnore long revision)
        implements Versioned {

    /** Its URLs follow its avatar, which changes with no change to the agent. */
    @Override
    public boolean expires() {
        return true;
    }
}
