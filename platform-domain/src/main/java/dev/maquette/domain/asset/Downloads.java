package dev.maquette.domain.asset;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.blob.Content;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.job.Failure;
import dev.maquette.domain.link.SignedLinks;
import dev.maquette.domain.upload.FileFormat;
import dev.maquette.protocol.Appearance;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Hands out an asset's files, to those who can see it and to holders of a signed URL. */
@Service
public class Downloads {

    private static final String JSON = "application/json";

    private final Catalog catalog;
    private final Blobs blobs;
    private final SignedLinks links;

    Downloads(Catalog catalog, Blobs blobs, SignedLinks links) {
        this.catalog = catalog;
        this.blobs = blobs;
        this.links = links;
    }

    /** Gives a file of the served version. The original and the validation are there for a failed upload too. */
    public Download file(Caller caller, AssetKind kind, String id, AssetFile file, @Nullable String token) {
        return file(entry(caller, kind, id, file, token), file);
    }

    /** Gives the picture made at upload, or asks {@code painter} for one when the saved appearance would change it. */
    public Download thumbnail(Caller caller, String id, @Nullable String token, Function<Model, Download> painter) {
        Entry entry = entry(caller, AssetKind.AVATAR, id, AssetFile.THUMBNAIL, token);
        return entry.appearance().equals(Appearance.NONE)
                ? file(entry, AssetFile.THUMBNAIL)
                : painter.apply(entry.model());
    }

    /** Gives an avatar to whoever may download its model, by that file's signed URL too. */
    public Model playable(Caller caller, String id, @Nullable String modelToken) {
        return entry(caller, AssetKind.AVATAR, id, AssetFile.MODEL, modelToken).model();
    }

    /** Gives the length in seconds of an asset's longest clip, from its inspection. */
    public double longestClip(Caller caller, AssetKind kind, String id) {
        try (InputStream report =
                file(caller, kind, id, AssetFile.INSPECTION, null).content().open()) {
            return JsonMapper.shared()
                    .readTree(report)
                    .path("animations")
                    .valueStream()
                    .mapToDouble(clip -> clip.path("duration").asDouble(0))
                    .max()
                    .orElse(0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Entry entry(Caller caller, AssetKind kind, String id, AssetFile file, @Nullable String token) {
        return token == null
                ? catalog.visible(caller, kind, id)
                : catalog.own(links.workspaceOf(file.path(kind, id), token), kind, id);
    }

    private Download file(Entry entry, AssetFile file) {
        String slug = entry.slug();
        return switch (file) {
            case MODEL -> blob(entry, entry.requireReady().model(), FileFormat.GLB.contentType(), slug + ".glb");
            case ORIGINAL -> blob(entry, entry.original(), entry.format().contentType(), originalName(entry));
            case THUMBNAIL ->
                blob(entry, Objects.requireNonNull(entry.requireReady().thumbnail()), "image/png", slug + ".png");
            case INSPECTION -> blob(entry, entry.requireReady().inspection(), JSON, slug + ".inspection.json");
            case VALIDATION ->
                entry.validation() == null && entry.failure() != null
                        ? reportOfFailure(entry, entry.failure())
                        : blob(
                                entry,
                                Objects.requireNonNullElseGet(
                                        entry.validation(),
                                        () -> entry.requireReady().validation()),
                                JSON,
                                slug + ".validation.json");
        };
    }

    private Download blob(Entry entry, String sha256, String contentType, String filename) {
        return new Download(
                blobs.content(entry.blob(sha256)),
                contentType,
                filename,
                sha256,
                entry.shared() && entry.derived() != null);
    }

    /** Keeps the uploader's name only if it ends as a model's does, so that no download is saved as a page or program. */
    private static String originalName(Entry entry) {
        return entry.filename().matches("(?i).+\\.(glb|gltf|vrm|vrma|fbx|zip)")
                ? entry.filename()
                : entry.slug() + "." + entry.format().name().toLowerCase(Locale.ROOT);
    }

    /** Stands in for the validator's report when processing failed before there was one. */
    private static Download reportOfFailure(Entry entry, Failure failure) {
        ObjectNode report = JsonMapper.shared()
                .createObjectNode()
                .put("valid", false)
                .put("errors", 1)
                .put("warnings", 0)
                .put("infos", 0)
                .put("hints", 0)
                .put("truncated", false);
        report.putObject("refusal").put("code", failure.code()).put("message", failure.message());
        report.putObject("codes").put(failure.code(), 1);
        report.putArray("messages")
                .addObject()
                .put("code", failure.code())
                .put("severity", "error")
                .put("pointer", "")
                .put("message", failure.message())
                .put("suggestion", "Run `maquette validate` on the file for a full report.");
        return new Download(
                Content.of(JsonMapper.shared().writeValueAsBytes(report)),
                JSON,
                entry.slug() + ".validation.json",
                "failed-" + entry.version(),
                false);
    }
}
