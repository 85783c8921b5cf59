package dev.maquette.api.mcp.live;

import dev.maquette.domain.live.Doing;
import dev.maquette.domain.live.LiveState;
import dev.maquette.domain.request.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A live state as tools give it. Their schemas have no unions, so a look at the camera has a member of its own. */
record Face(
        long seq,
        Doing state,
        String emotion,
        double intensity,
        @Nullable String text,
        LiveState.@Nullable Angles look,
        boolean looksAtCamera,
        LiveState.@Nullable Angles head,
        @Nullable String gesture,
        @Nullable Double progress) {

    static Face of(LiveState state) {
        JsonNode look = state.look();
        return new Face(
                state.seq(),
                state.state(),
                state.emotion().toString(),
                state.intensity(),
                state.text(),
                look != null && look.isObject() ? Json.MAPPER.treeToValue(look, LiveState.Angles.class) : null,
                look != null && look.isString(),
                state.head(),
                state.gesture() == null ? null : state.gesture().name(),
                state.progress());
    }
}
