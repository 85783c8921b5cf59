package dev.maquette.api.render;

import dev.maquette.api.agent.AgentId;
import dev.maquette.api.asset.AssetId;
import dev.maquette.api.files.FileAnswer;
import dev.maquette.api.files.GivesFile;
import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.AgentPlayback;
import dev.maquette.domain.asset.Downloads;
import dev.maquette.domain.render.Renders;
import dev.maquette.domain.request.ErrorCode;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The file with which a browser plays a model as the engine draws it. */
@RestController
@Metered(Metered.Traffic.MEDIA)
@Tag(name = "Playback", description = "What the `<agent-3d>` element loads beside a model.")
class PlaybackController {
    private static final String HOLDS =
            "Its rig map, expressions, framing, saved appearance and the built-in clips fitted to its body. "
                    + "It costs no render seconds and no budget.";
    private static final String FORM = "JSON and binary data in GLB's container, for this release's element.";
    private static final String TYPE = "application/octet-stream";

    private final Downloads downloads;
    private final Renders renders;
    private final AgentPlayback agents;

    PlaybackController(Downloads downloads, Renders renders, AgentPlayback agents) {
        this.downloads = downloads;
        this.renders = renders;
        this.agents = agents;
    }

    @GetMapping("/api/avatars/{id}/playback")
    @Access(value = Scope.AVATARS_READ, anonymous = true, refusals = ErrorCode.CONFLICT)
    @Operation(operationId = "getAvatarPlayback", summary = "Get an avatar's playback file", description = HOLDS)
    @GivesFile(as = TYPE, holding = FORM)
    void ofAvatar(
            Caller caller,
            @AssetId @PathVariable String id,
            @Parameter(description = "The token of a signed `model_url`, in place of a credential.")
                    @RequestParam(required = false)
                    @Nullable
                    String token,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        FileAnswer.send(renders.playback(caller, downloads.playable(caller, id, token)), request, response);
    }

    @GetMapping("/api/agents/{id}/playback")
    @Access(
            value = Scope.AGENTS_READ,
            or = Scope.AVATARS_READ,
            anonymous = true,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "getAgentPlayback",
            summary = "Get the playback file of an agent's avatar",
            description = HOLDS)
    @GivesFile(as = TYPE, holding = FORM)
    void ofAgent(
            Caller caller, @AgentId @PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        FileAnswer.send(agents.file(caller, id), request, response);
    }
}
