package dev.maquette.api.openapi;

import dev.maquette.api.openapi.AccessRow.Request;
import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.TestChain;
import java.util.List;
import java.util.Map;

/** Who may call the operations on widgets. */
final class WidgetRows {
    private static final Map<String, String> PRIVATE =
            Map.of("type", "turntable", "avatar_id", "avtr_starter", "visibility", "private");

    // The statuses are for: owner, viewer, another tenant, missing scope, anonymous.
    static final List<AccessRow> ALL = List.of(
            new AccessRow(
                    "createWidget",
                    201,
                    403,
                    201,
                    403,
                    401,
                    scene -> Request.to().json(PRIVATE)),
            new AccessRow("listWidgets", 200, 200, 200, 403, 401, scene -> Request.to()),
            new AccessRow("getWidget", 200, 200, 404, 403, 404, WidgetRows::hidden),
            new AccessRow(
                    "updateWidget",
                    200,
                    403,
                    404,
                    403,
                    401,
                    scene -> hidden(scene).json(Map.of("name", "New"))),
            new AccessRow("deleteWidget", 200, 403, 404, 403, 401, WidgetRows::hidden),
            new AccessRow("duplicateWidget", 201, 403, 404, 403, 401, WidgetRows::hidden),
            new AccessRow("getWidgetStats", 200, 200, 404, 403, 401, WidgetRows::hidden),
            new AccessRow("downloadWidgetModel", 200, 200, 404, 403, 404, WidgetRows::hidden),
            new AccessRow("getWidgetPlayback", 200, 200, 404, 403, 404, WidgetRows::hidden),
            new AccessRow("getWidgetThumbnail", 200, 200, 404, 403, 404, WidgetRows::hidden),
            new AccessRow(
                    "getWidgetCard",
                    200,
                    200,
                    404,
                    403,
                    404,
                    scene -> hidden(scene).query("width=200")),
            // These know no private widget, whoever asks.
            new AccessRow("viewWidget", 404, 404, 404, 404, 404, WidgetRows::hidden),
            new AccessRow("createWidgetVisitorToken", 404, 404, 404, 404, 404, WidgetRows::hidden),
            new AccessRow(
                    "getWidgetOpenGraph",
                    404,
                    404,
                    404,
                    404,
                    404,
                    scene -> Request.to().query("id=" + made(scene).text("/id"))),
            new AccessRow(
                    "getChainAgentPage",
                    200,
                    200,
                    200,
                    200,
                    200,
                    scene -> Request.to()
                            .query("chain=31337&id=" + TestChain.get().register(TestChain.newAddress(), ""))),
            new AccessRow(
                    "getOEmbed",
                    401,
                    401,
                    401,
                    401,
                    401,
                    scene -> Request.to().query("url=" + made(scene).text("/url"))));

    private WidgetRows() {}

    private static Request hidden(Scene scene) {
        return Request.to(made(scene).text("/id"));
    }

    private static Answer made(Scene scene) {
        return scene.owner().post("/api/widgets", PRIVATE).expect(201);
    }
}
