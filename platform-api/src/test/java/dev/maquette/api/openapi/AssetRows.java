package dev.maquette.api.openapi;

import static dev.maquette.api.openapi.AccessRow.Request.to;

import dev.maquette.api.testing.Models;
import dev.maquette.kit.animate.BuiltInClips;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Who may call the operations on avatars, animations, renders and jobs. */
final class AssetRows {
    private static final Map<String, Object> SMALL = Map.of("size", 32);
    private static final Map<List<String>, String> ORIGINALS = new HashMap<>();

    // The statuses are for: owner, viewer, another tenant, missing scope, anonymous.
    static final List<AccessRow> ALL = Stream.of(
                    shared("Avatar", "/api/avatars", Models.square()),
                    shared("Animation", "/api/animations", BuiltInClips.vrma("nod")),
                    List.of(
                            new AccessRow(
                                    "renderAvatar",
                                    200,
                                    200,
                                    404,
                                    403,
                                    404,
                                    scene -> to(avatar(scene), "png").query("size=32")),
                            new AccessRow("getAvatarThumbnail", 200, 200, 404, 403, 404, scene -> to(avatar(scene))),
                            new AccessRow(
                                    "startRender",
                                    202,
                                    202,
                                    404,
                                    403,
                                    401,
                                    scene -> to(avatar(scene)).json(SMALL)),
                            new AccessRow(
                                    "optimizeAvatar",
                                    202,
                                    403,
                                    404,
                                    403,
                                    401,
                                    scene -> to(avatar(scene)).query("wait=120")),
                            new AccessRow("listJobs", 200, 200, 200, 403, 401, scene -> to()),
                            new AccessRow("getJob", 200, 200, 404, 403, 401, scene -> to(finishedJob(scene))),
                            new AccessRow(
                                    "downloadJobOutput", 200, 200, 404, 403, 401, scene -> to(finishedJob(scene))),
                            // The job has ended, so one who may cancel it learns just that.
                            new AccessRow("cancelJob", 409, 403, 404, 403, 401, scene -> to(finishedJob(scene)))))
            .flatMap(List::stream)
            .toList();

    private AssetRows() {}

    private static List<AccessRow> shared(String kind, String route, byte[] file) {
        Function<Scene, String> stored = scene -> store(scene, route, file);
        Function<Scene, AccessRow.Request> one = scene -> to(stored.apply(scene));
        Map<String, Integer> size = Map.of("size_bytes", file.length);
        return List.of(
                new AccessRow("create" + kind, 201, 403, 201, 403, 401, scene -> to().file(file)),
                new AccessRow("presign" + kind, 200, 403, 200, 403, 401, scene -> to().json(size)),
                new AccessRow("list" + kind + "s", 200, 200, 200, 403, 401, scene -> to().query("mine=true")),
                new AccessRow("get" + kind, 200, 200, 404, 403, 404, one),
                new AccessRow(
                        "update" + kind, 200, 403, 404, 403, 401, one.andThen(it -> it.json(Map.of("name", "New")))),
                new AccessRow("delete" + kind, 200, 403, 404, 403, 401, one),
                new AccessRow("copy" + kind, 201, 403, 404, 403, 401, one),
                new AccessRow("presign" + kind + "Version", 200, 403, 404, 403, 401, one.andThen(it -> it.json(size))),
                new AccessRow("upload" + kind + "Version", 201, 403, 404, 403, 401, one.andThen(it -> it.file(file))),
                new AccessRow("list" + kind + "Versions", 200, 200, 404, 403, 401, one),
                new AccessRow("delete" + kind + "Version", 200, 403, 404, 403, 401, scene -> {
                    String id = stored.apply(scene);
                    Models.uploadTo(scene.owner(), route + "/" + id + "/versions", file)
                            .expect(201);
                    return to(id, "1");
                }),
                new AccessRow("download" + kind + "Model", 200, 200, 404, 403, 404, one),
                new AccessRow("download" + kind + "Original", 200, 200, 404, 403, 404, one),
                new AccessRow("get" + kind + "Validation", 200, 200, 404, 403, 404, one),
                new AccessRow("get" + kind + "Inspection", 200, 200, 404, 403, 404, one));
    }

    /** Gives a new private asset. It is a copy of one upload, as that takes no engine. */
    private static String store(Scene scene, String route, byte[] file) {
        String original = ORIGINALS.computeIfAbsent(
                List.of(scene.workspaceId(), route),
                absent ->
                        Models.uploadTo(scene.owner(), route, file).expect(201).text("/id"));
        return scene.owner()
                .post(route + "/" + original + "/copy", null)
                .expect(201)
                .text("/id");
    }

    static String avatar(Scene scene) {
        return store(scene, "/api/avatars", Models.square());
    }

    private static String finishedJob(Scene scene) {
        return scene.owner()
                .post("/api/avatars/" + avatar(scene) + "/renders?wait=120", SMALL)
                .text("/id");
    }
}
