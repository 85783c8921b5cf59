package dev.maquette.api.render;

import dev.maquette.api.asset.AssetId;
import dev.maquette.api.files.FileAnswer;
import dev.maquette.api.files.GivesFile;
import dev.maquette.api.files.LinkToken;
import dev.maquette.api.http.Metered;
import dev.maquette.api.idempotency.RecoversAnswers;
import dev.maquette.api.job.JobId;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.asset.Downloads;
import dev.maquette.domain.asset.Optimizations;
import dev.maquette.domain.job.Job;
import dev.maquette.domain.job.Jobs;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.render.Picture;
import dev.maquette.domain.render.Renders;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.speech.SpokenRenders;
import dev.maquette.protocol.OptimizeOptions;
import dev.maquette.protocol.RenderParameters;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import tools.jackson.databind.JsonNode;

/** Renders and optimizations. */
@RestController
@Tag(name = "Rendering", description = "Pictures, videos and smaller copies of stored avatars.")
class RenderController implements RecoversAnswers {

    private static final int LONGEST_WARNINGS_HEADER = 2000;

    private final Renders renders;
    private final SpokenRenders spoken;
    private final Downloads downloads;
    private final Optimizations optimizations;
    private final Jobs jobs;

    RenderController(
            Renders renders, SpokenRenders spoken, Downloads downloads, Optimizations optimizations, Jobs jobs) {
        this.renders = renders;
        this.spoken = spoken;
        this.downloads = downloads;
        this.optimizations = optimizations;
        this.jobs = jobs;
    }

    @GetMapping("/api/avatars/{id}/render.{format}")
    @Metered(Metered.Traffic.MEDIA)
    @Access(
            value = Scope.AVATARS_READ,
            anonymous = true,
            refusals = {ErrorCode.CONFLICT, ErrorCode.RENDER_FAILED, ErrorCode.QUOTA_EXCEEDED, ErrorCode.UNAVAILABLE})
    @Operation(
            operationId = "renderAvatar",
            summary = "Render an avatar",
            description = "Answers with the picture or video, waiting up to 60 s for a worker when it is not cached. "
                    + "Public and unlisted avatars need no credentials; such renders run last, on a budget.")
    void render(
            Caller caller,
            @AssetId @PathVariable String id,
            @PathVariable String format,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        Map<String, String> given = new HashMap<>();
        request.getParameterMap().forEach((name, values) -> {
            if (values.length > 1) {
                throw Refusal.invalid(name, "must be given only once");
            }
            given.put(name, values[0]);
        });
        // Cache busters that pages and libraries add.
        given.keySet().removeAll(List.of("v", "_"));
        given.put("format", format);
        send(renders.picture(caller, id, RenderParameters.parse(given)), request, response);
    }

    @PostMapping("/api/avatars/{id}/renders")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Access(
            value = Scope.AVATARS_READ,
            refusals = {
                ErrorCode.CONFLICT,
                ErrorCode.QUOTA_EXCEEDED,
                ErrorCode.TTS_NOT_CONFIGURED,
                ErrorCode.TTS_LIMIT_EXCEEDED,
                ErrorCode.TTS_ERROR
            })
    @Operation(
            operationId = "startRender",
            summary = "Start a render job",
            description = "Takes the parameters of `renderAvatar` as JSON. The job reports progress, can be cancelled, "
                    + "and ends with the file's `url` in its `result`. With `audio` or `text` the avatar speaks, in a "
                    + "lip-synced MP4 with sound: by default a portrait at 25 frames a second, as long as the sound, "
                    + "which may last 60 s. `text` also needs the scope `agents:write`.")
    Job start(
            Caller caller,
            @AssetId @PathVariable String id,
            @RequestBody(required = false) @Nullable JsonNode parameters,
            Wait wait) {
        return start(caller, id, RenderRequest.of(parameters), wait);
    }

    private Job start(Caller caller, String id, RenderRequest asked, Wait wait) {
        if (asked.audio() != null) {
            return spoken.start(caller, id, asked.parameters(), asked.audio(), wait);
        }
        return asked.words() == null
                ? renders.start(caller, id, asked.parameters(), wait)
                : spoken.start(caller, id, asked.parameters(), asked.words(), wait);
    }

    @Hidden
    @PostMapping(path = "/api/avatars/{id}/renders", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Access(Scope.AVATARS_READ)
    Job startFromForm(Caller caller, @AssetId @PathVariable String id, MultipartHttpServletRequest form, Wait wait)
            throws IOException {
        return start(caller, id, RenderRequest.of(form), wait);
    }

    @GetMapping("/api/jobs/{id}/output")
    @Metered(Metered.Traffic.MEDIA)
    @Access(value = Scope.AVATARS_READ, anonymous = true, refusals = ErrorCode.CONFLICT)
    @Operation(
            operationId = "downloadJobOutput",
            summary = "Download a render job's file",
            description = "The `url` in the job's result. It works while the job is kept and its avatar exists.")
    void output(
            Caller caller,
            @JobId @PathVariable String id,
            @LinkToken @RequestParam(required = false) @Nullable String token,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        send(renders.output(caller, id, token), request, response);
    }

    @GetMapping("/api/avatars/{id}/thumbnail.png")
    @Metered(Metered.Traffic.MEDIA)
    @Access(value = Scope.AVATARS_READ, anonymous = true, refusals = ErrorCode.CONFLICT)
    @Operation(
            operationId = "getAvatarThumbnail",
            summary = "Get an avatar's thumbnail",
            description = "The default picture, in the saved appearance. It costs no render seconds and no budget.")
    @GivesFile(as = GivesFile.PNG, holding = "A PNG of 512 by 512 pixels.")
    void thumbnail(
            Caller caller,
            @AssetId @PathVariable String id,
            @LinkToken @RequestParam(required = false) @Nullable String token,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        FileAnswer.send(
                downloads.thumbnail(caller, id, token, avatar -> renders.thumbnail(caller, avatar)), request, response);
    }

    @PostMapping("/api/avatars/{id}/optimize")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Access(
            value = Scope.AVATARS_WRITE,
            refusals = {ErrorCode.CONFLICT, ErrorCode.PLAN_LIMIT, ErrorCode.QUOTA_EXCEEDED})
    @Operation(
            operationId = "optimizeAvatar",
            summary = "Optimize an avatar",
            description = "Starts a job that makes a smaller copy, as a new private avatar. It renders both and backs "
                    + "off any step that changes the picture more than the preset allows.")
    Job optimize(
            Caller caller,
            @AssetId @PathVariable String id,
            @RequestBody(required = false) @Nullable JsonNode options,
            Wait wait) {
        return optimizations.start(
                caller,
                id,
                options == null ? OptimizeOptions.parse(Map.of()) : OptimizeOptions.fromJson(options),
                wait);
    }

    private static void send(Picture picture, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        response.setHeader("X-Render-Cache", picture.cached() ? "hit" : "miss");
        if (!picture.warnings().isEmpty()) {
            response.setHeader("X-Render-Warnings", headerSafe(String.join(" | ", picture.warnings())));
        }
        FileAnswer.send(picture.file(), request, response);
    }

    /** Percent-encodes all but printable ASCII, and stops between characters before a proxy's limit. */
    private static String headerSafe(String text) {
        StringBuilder safe = new StringBuilder();
        text.codePoints()
                .takeWhile(point -> safe.length() < LONGEST_WARNINGS_HEADER)
                .forEach(point -> {
                    String character = Character.toString(point);
                    safe.append(
                            point >= ' ' && point <= '~' && point != '%'
                                    ? character
                                    : URLEncoder.encode(character, StandardCharsets.UTF_8));
                });
        return safe.toString();
    }

    @Override
    public Object recover(Caller caller, String createdId, Wait wait) {
        return jobs.get(caller, createdId, wait);
    }
}
