package dev.maquette.domain.widget;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.maquette.domain.agent.AgentClip;
import dev.maquette.domain.agent.EmbedPolicy;
import dev.maquette.domain.asset.Visibility;
import dev.maquette.domain.request.Versioned;
import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A widget as a caller sees it. */
@Schema(name = "Widget", description = "An avatar or an agent in a form that any page can embed.")
public record WidgetCard(
        @Schema(description = "`wdgt_` and 12 characters.", example = "wdgt_Zk3v9QxT1bLw")
        String id,

        @Schema(description = "Its form.", example = "turntable")
        WidgetType type,

        @Schema(description = "Its title.", example = "Our mascot")
        String name,

        @Schema(description = "Plain text.", example = "Turn it round.")
        String description,

        @Schema(description = "Who may see it.", example = "public")
        Visibility visibility,

        @Schema(description = "True unless it is private.", example = "true") @JsonProperty("is_public")
        boolean isPublic,

        @Schema(
                description = "The avatar that it names itself. Strangers are not told a private one's id.",
                example = "avtr_starter")
        @Nullable
        String avatarId,

        @Schema(
                description = "Its agent. Strangers are told a private one's id only where they can talk to it.",
                example = "agnt_Zk3v9QxT1bLw")
        @Nullable
        String agentId,

        WidgetConfig config,
        EmbedPolicy.@Nullable Origins origins,
        @Nullable Avatar avatar,
        @Nullable Agent agent,

        @Schema(
                description = "Its page, which is the link to share.",
                example = "https://avatars.example.com/w/wdgt_Zk3v9QxT1bLw")
        String url,

        @Schema(
                description = "The address for a frame.",
                example = "https://avatars.example.com/widgets/view?id=wdgt_Zk3v9QxT1bLw")
        String embedUrl,

        @Schema(description = "One `<iframe>`, ready to paste.")
        String embedHtml,

        @Schema(
                description = "The PNG of 1200 by 630 pixels for link previews, while the widget has a model.",
                example = "https://avatars.example.com/api/widgets/wdgt_Zk3v9QxT1bLw/card.png?v=1")
        @Nullable
        String cardUrl,

        @Schema(description = "Views since it was made, other than its workspace's.", example = "42")
        long viewCount,

        @Schema(description = "When it was made.") Instant createdAt,
        @Schema(description = "When it last changed.") Instant updatedAt,
        @JsonIgnore long revision)
        implements Versioned {

    /** What it shows. */
    @Schema(
            name = "WidgetAvatar",
            description = "The model, while there is a ready one. Its URLs expire if the widget is private.")
    public record Avatar(
            @Schema(
                    description = "One self-contained GLB.",
                    example = "https://avatars.example.com/api/widgets/wdgt_Zk3v9QxT1bLw/model.glb")
            String modelUrl,

            @Schema(
                    description = "Its picture.",
                    example = "https://avatars.example.com/api/widgets/wdgt_Zk3v9QxT1bLw/thumbnail.png")
            @Nullable
            String thumbnailUrl) {}

    /** Who it shows. */
    @Schema(name = "WidgetAgent", description = "All that a widget tells of its agent.")
    public record Agent(
            @Schema(description = "Its name.", example = "Aria")
            String name,

            @Schema(description = "Plain text.", example = "Our product guide.")
            String description,

            @Schema(description = "When it was made.") Instant createdAt,

            @Schema(
                    implementation = Object.class,
                    description = "The public part of its manifest's `voice`, where the widget talks.")
            @Nullable
            JsonNode voice,

            @Schema(description = "Its clips in files of their own, where the widget talks.")
            List<AgentClip> animations,

            @Schema(description = "The chain of its oldest ERC-8004 registration, on a passport.", example = "8453")
            @Nullable
            Long chainId,

            @Schema(description = "Its token's id there.", example = "42") @Nullable
            BigInteger chainAgentId,

            @Schema(
                    description = "The wallet that owns that token.",
                    example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
            @Nullable
            String creatorAddress) {}

    /** Its avatar and its count change with no change to the widget. */
    @Override
    public boolean expires() {
        return true;
    }

    /** Gives the sentence for a link preview. */
    public String summary() {
        if (!description.isBlank()) {
            return description;
        }
        return agent != null && !agent.description().isBlank()
                ? agent.description()
                : "An interactive " + type.phrase + ".";
    }

    public EmbedCode embedCode() {
        return EmbedCode.of(embedUrl, name, type, config);
    }
}
