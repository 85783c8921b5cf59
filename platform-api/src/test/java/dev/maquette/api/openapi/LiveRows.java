package dev.maquette.api.openapi;

import static dev.maquette.api.openapi.AccessRow.Request.to;

import java.util.List;
import java.util.Map;

/** Who may drive an agent, and who may see its live state. */
final class LiveRows {
    // The statuses are for: owner, viewer, another tenant, missing scope, anonymous.
    static final List<AccessRow> ALL = List.of(
            new AccessRow("getLiveState", 200, 200, 404, 403, 404, scene -> to(agent(scene))),
            new AccessRow("getLiveHistory", 200, 200, 404, 403, 404, scene -> to(agent(scene))),
            new AccessRow(
                    "pushLiveState",
                    200,
                    403,
                    404,
                    403,
                    401,
                    scene -> to(agent(scene)).json(Map.of("state", "idle"))),
            new AccessRow("speakLive", 200, 403, 404, 403, 401, scene -> to(agent(scene))),
            new AccessRow(
                    "sendLiveAudio",
                    200,
                    403,
                    404,
                    403,
                    401,
                    scene -> to(agent(scene)).json(Map.of("data", "AAAA", "sample_rate", 8000))),
            new AccessRow("endLiveAudio", 200, 403, 404, 403, 401, scene -> to(agent(scene))),
            new AccessRow("createLiveToken", 201, 201, 404, 403, 401, scene -> to(agent(scene))));

    private LiveRows() {}

    private static String agent(Scene scene) {
        return scene.owner()
                .post("/api/agents", Map.of("name", "Aria"))
                .expect(201)
                .text("/id");
    }
}
