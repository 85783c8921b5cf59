package dev.maquette.domain.webhook;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonValue;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** One entry of an endpoint's log. */
@Schema(name = "WebhookDelivery", description = "One event on its way to one endpoint. It is kept for 30 days.")
public record Delivery(
        @Schema(description = "Its id.", example = "dlvr_Zk3v9QxT1bLw")
        String id,

        @JsonIgnore long number,

        @Schema(description = "The endpoint.", example = "hook_Zk3v9QxT1bLw")
        String webhookId,

        @Schema(
                description = "The `webhook-id` header, which is the same whenever this event is sent.",
                example = "msg_Zk3v9QxT1bLw")
        String eventId,

        @Schema(description = "The event's type.", example = "avatar.ready")
        String type,

        @Schema(description = "Where it stands.", example = "succeeded")
        Status status,

        @Schema(description = "The body that is posted: `type`, `timestamp` and `data`.")
        JsonNode payload,

        @ArraySchema(arraySchema = @Schema(description = "What each attempt met, the oldest first."))
        List<Outcome> attempts,

        @Schema(description = "When it is tried next, while it is pending.") @Nullable
        Instant nextAttemptAt,

        @Schema(description = "When it was queued.") Instant createdAt) {

    /** Where a delivery stands. The last two are final. */
    public enum Status {
        PENDING,
        SUCCEEDED,
        FAILED;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What one attempt met. It is stored in this form. */
    @Schema(name = "WebhookAttempt", description = "What one attempt met: an answer, or an error.")
    public record Outcome(
            @Schema(description = "When it began.") Instant at,

            @Schema(description = "How long it took.", example = "42")
            long durationMs,

            @Schema(description = "The HTTP status of the answer.", example = "200") @Nullable
            Integer responseStatus,

            @Schema(description = "The first 1,000 bytes of the answer.", example = "ok") @Nullable
            String responseBody,

            @Schema(description = "Why there was no answer.", example = "The URL took more than 15 s to fetch.")
            @Nullable
            String error) {}
}
