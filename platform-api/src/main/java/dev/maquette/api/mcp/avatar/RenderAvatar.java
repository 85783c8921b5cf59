package dev.maquette.api.mcp.avatar;

import dev.maquette.api.mcp.tool.Call;
import dev.maquette.api.mcp.tool.Offered;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.asset.AssetCard;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.job.Job;
import dev.maquette.domain.job.JobStatus;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.render.Renders;
import dev.maquette.domain.request.Refusal;
import dev.maquette.protocol.Parameter;
import dev.maquette.protocol.RenderParameters;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Draws an avatar, and shows the model the picture. */
@Offered(
        name = "render_avatar",
        title = "Render an avatar",
        description = """
                Draws an avatar and returns the picture itself, with its URL and HTML to embed it. Only id is needed. For
                a face, try framing "portrait" with expression "happy"; for a pose, pose "wave". Set a background such as
                "white" to judge edges and dark parts. To see a motion yourself, give animation or turntable with frames
                6, for a sheet of frames; for the user, ask for format "gif" or "mp4". A video or a large file comes with
                a small preview. Read `warnings` for what could not be applied. For a live 3D view that a page's visitors
                can turn or talk to, use create_widget instead.""",
        scopes = Scope.AVATARS_READ,
        effect = Offered.Effect.READS,
        waits = true)
record RenderAvatar(Renders renders, Processed processed, Pictures pictures, Embeds embeds)
        implements AvatarTool<RenderAvatar.Input, RenderAvatar.Output> {
    record Input(@Schema(description = ID) String id) {}

    record Output(
            @Schema(description = "Until it is succeeded there is only job_id, for get_job.")
            JobStatus status,

            String jobId,

            @Schema(description = "The file as it was asked for.") @Nullable
            String url,

            @Schema(
                    description =
                            "True if the URL stops working in about an hour, as it does for anything private or very large. "
                                    + "Make the avatar unlisted for a URL that lasts.")
            @Nullable
            Boolean urlExpires,

            @Nullable String embedHtml,
            @Nullable String contentType,
            @Nullable Long sizeBytes,
            @Nullable Integer width,
            @Nullable Integer height,
            @Nullable Integer frames,

            @Schema(description = "What could not be applied.") @Nullable
            List<String> warnings) {}

    @Override
    public List<Parameter> parameters() {
        return RenderParameters.TABLE;
    }

    @Override
    public Output call(Call call, Input input) {
        RenderParameters asked = RenderParameters.fromJson(call.parameters());
        AssetCard avatar = processed.asset(call, AssetKind.AVATAR, input.id());
        Job job = Outcome.of(call, draw(call, avatar, asked, new Call.Stage("Rendering", 0, 0.9)));
        if (!job.status().ended()) {
            return new Output(job.status(), job.id(), null, null, null, null, null, null, null, null, null);
        }
        Pictures.Made made = pictures.made(job);
        if (!pictures.show(call, job)) {
            call.say(preview(call, avatar, Pictures.preview(asked, made.frames())));
        }
        Optional<String> lasting = embeds.lastingUrl(call.caller(), avatar, asked);
        String url = lasting.orElse(made.url());
        return new Output(
                job.status(),
                job.id(),
                url,
                lasting.isEmpty(),
                Embeds.html(url, avatar.name(), made),
                made.contentType(),
                made.sizeBytes(),
                made.width(),
                made.height(),
                made.frames(),
                made.warnings());
    }

    private Job draw(Call call, AssetCard avatar, RenderParameters parameters, Call.Stage stage) {
        return call.follow(renders.start(call.caller(), avatar.id(), parameters, Wait.NONE), stage);
    }

    /** The file has been made and paid for, so its URL is given whatever becomes of the preview. */
    private String preview(Call call, AssetCard avatar, RenderParameters small) {
        try {
            Job job = draw(call, avatar, small, new Call.Stage("Drawing a preview", 0.9, 1));
            if (job.status() == JobStatus.SUCCEEDED && pictures.show(call, job)) {
                return "This is a small preview" + (small.moves() ? ", with frames side by side" : "")
                        + ". The file itself is at url.";
            }
            return "The file is at url. Its preview is not ready; repeat the call to see it.";
        } catch (Refusal refusal) {
            return "The file is at url. There is no preview: " + refusal.getMessage();
        }
    }
}
