package dev.maquette.api.mcp.live;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.maquette.api.mcp.tool.Call;
import dev.maquette.api.mcp.tool.Offered;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.live.Live;
import dev.maquette.domain.request.Json;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Winks. */
@Offered(
        name = "face_wink",
        title = "Wink",
        description = "Has a live avatar wink once at everyone who is watching it. The eye opens again by itself.",
        scopes = Scope.AGENTS_WRITE,
        effect = Offered.Effect.ADDS)
record FaceWink(Live live) implements FaceTool<FaceWink.Input> {
    enum Eye {
        LEFT,
        RIGHT;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    record Input(
            @Schema(description = ID) String agentId,

            @Schema(description = "Which of its eyes. (default left)") @Nullable
            Eye eye,

            @Schema(description = "Milliseconds, from 100 to 5000.") @Min(100) @Max(5000) @Nullable
            Integer duration) {}

    @Override
    public Face call(Call call, Input input) {
        ObjectNode push = Json.object();
        push.putObject("gesture")
                .put("name", "wink-" + Objects.requireNonNullElse(input.eye(), Eye.LEFT))
                .put("duration", input.duration() == null ? null : input.duration() / 1000.0);
        return Face.of(stage(call, input.agentId()).push(push));
    }
}
