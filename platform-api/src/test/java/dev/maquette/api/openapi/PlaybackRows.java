package dev.maquette.api.openapi;

import static dev.maquette.api.openapi.AccessRow.Request.to;

import java.util.List;
import java.util.Map;

/** Who may have a playback file. */
final class PlaybackRows {
    // The statuses are for: owner, viewer, another tenant, missing scope, anonymous.
    static final List<AccessRow> ALL = List.of(
            new AccessRow("getAvatarPlayback", 200, 200, 404, 403, 404, scene -> to(AssetRows.avatar(scene))),
            new AccessRow("getAgentPlayback", 200, 200, 404, 403, 404, scene -> to(agent(scene))));

    private PlaybackRows() {}

    private static String agent(Scene scene) {
        return scene.owner()
                .post("/api/agents", Map.of("name", "Aria", "avatar_id", "avtr_starter"))
                .expect(201)
                .text("/id");
    }
}
