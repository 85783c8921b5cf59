package dev.maquette.domain.webhook;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.maquette.domain.request.Versioned;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An endpoint, as the workspace's admins see it. */
@Schema(description = "An endpoint to which the workspace's events are posted.")
public record Webhook(
        @Schema(description = "Its id.", example = "hook_Zk3v9QxT1bLw")
        String id,

        @Schema(description = "Where events are posted.", example = "https://example.com/hooks/maquette")
        String url,

        @Schema(description = "What it is for.", example = "Tells the game server")
        String description,

        @Schema(description = "The events that it gets.", example = "[\"avatar.ready\"]")
        List<EventType> events,

        @Schema(description = "Whether it gets them now.", example = "true")
        boolean enabled,

        @Schema(description = "Why it does not.", example = "It answered 410 Gone.") @Nullable
        String disabledReason,

        @Schema(
                description = "Verifies its signatures. Given once, when it is made.",
                example = "whsec_xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx=")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        String secret,

        @Schema(description = "When the secret before this one stops, or stopped, signing too.") @Nullable
        Instant previousSecretExpiresAt,

        @Schema(description = "Rises with every change; the ETag.", example = "0")
        long revision,

        @Schema(description = "When it was made.") Instant createdAt,
        @Schema(description = "When it last changed.") Instant updatedAt)
        implements Versioned {}
