package dev.maquette.api.openapi;

import static dev.maquette.api.openapi.AccessRow.Request.to;

import dev.maquette.api.testing.WebhookReceiver;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Who may call the operations on webhooks, and export a workspace: admins with a cookie. */
final class WebhookRows {
    private static final Map<String, Object> HOOK =
            Map.of("url", WebhookReceiver.unheeded(), "events", List.of("animation.failed"));

    // The statuses are for: owner, viewer, another tenant, missing scope, anonymous.
    static final List<AccessRow> ALL = List.of(
            new AccessRow("exportWorkspace", 200, 403, 404, 403, 401, scene -> to(scene.workspaceId())),
            new AccessRow("createWebhook", 201, 403, 201, 403, 401, scene -> to().json(HOOK)),
            new AccessRow("listWebhooks", 200, 403, 200, 403, 401, scene -> to()),
            own("getWebhook", 200, scene -> to(hook(scene))),
            own("updateWebhook", 200, scene -> to(hook(scene)).json(Map.of("enabled", false))),
            own("deleteWebhook", 200, scene -> to(hook(scene))),
            own("rotateWebhookSecret", 200, scene -> to(hook(scene))),
            own("testWebhook", 202, scene -> to(hook(scene))),
            own("recoverWebhook", 202, scene -> to(hook(scene)).json(Map.of("since", "2026-01-01T00:00:00Z"))),
            own("listWebhookDeliveries", 200, scene -> to(hook(scene))),
            own("getWebhookDelivery", 200, WebhookRows::delivery),
            own("redeliverWebhook", 202, WebhookRows::delivery));

    private WebhookRows() {}

    private static AccessRow own(String operationId, int status, Function<Scene, AccessRow.Request> arrange) {
        return new AccessRow(operationId, status, 403, 404, 403, 401, arrange);
    }

    private static String hook(Scene scene) {
        return scene.owner().post("/api/webhooks", HOOK).expect(201).text("/id");
    }

    private static AccessRow.Request delivery(Scene scene) {
        String hook = hook(scene);
        return to(
                hook,
                scene.owner().post("/api/webhooks/" + hook + "/test", null).text("/id"));
    }
}
