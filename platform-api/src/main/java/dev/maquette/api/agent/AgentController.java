package dev.maquette.api.agent;

import dev.maquette.api.files.FileAnswer;
import dev.maquette.api.files.GivesFile;
import dev.maquette.api.http.Metered;
import dev.maquette.api.http.Ok;
import dev.maquette.api.idempotency.RecoversAnswers;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.AgentCard;
import dev.maquette.domain.agent.AgentInput;
import dev.maquette.domain.agent.Agents;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Versioned;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** Agents. */
@RestController
@RequestMapping("/api/agents")
@Tag(name = "Agents", description = "An agent wears an avatar, and has a brain, a memory, skills and a voice.")
class AgentController implements RecoversAnswers {
    private final Agents agents;
    private final Directory directory;

    AgentController(Agents agents, Directory directory) {
        this.agents = agents;
        this.directory = directory;
    }

    @Schema(description = "A new agent.")
    record NewAgent(
            @Schema(description = "Its id.", example = "agnt_Zk3v9QxT1bLw")
            String id,

            AgentCard agent) implements Versioned {
        @Override
        public long revision() {
            return agent.revision();
        }
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Access(
            value = Scope.AGENTS_WRITE,
            or = Scope.AVATARS_WRITE,
            refusals = {ErrorCode.PLAN_LIMIT, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "createAgent",
            summary = "Make an agent",
            description = "Only `name` is needed. Wearing a private avatar takes `avatars:read` too.")
    NewAgent create(Caller caller, @RequestBody AgentInput input) {
        AgentCard agent = agents.create(caller, input);
        return new NewAgent(agent.id(), agent);
    }

    @GetMapping
    @Access(value = Scope.AGENTS_READ, or = Scope.AVATARS_READ)
    @Operation(operationId = "listAgents", summary = "List agents", description = "Lists the workspace's agents.")
    Agents.AgentList list(Caller caller, Paging paging) {
        return agents.list(caller, paging);
    }

    @GetMapping("/me")
    @Access(value = Scope.AGENTS_READ, or = Scope.AVATARS_READ)
    @Operation(
            operationId = "getDefaultAgent",
            summary = "Read your default agent",
            description = "Makes it, wearing the starter avatar, if you have none in this workspace.")
    AgentCard mine(Caller caller) {
        return agents.mine(caller);
    }

    @GetMapping("/{id}")
    @Metered(Metered.Traffic.TALK)
    @Access(value = Scope.AGENTS_READ, or = Scope.AVATARS_READ, anonymous = true, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "getAgent",
            summary = "Read an agent",
            description = "Gives one of your workspace's, or the public part of anyone's that is public or unlisted.")
    AgentCard get(Caller caller, @AgentId @PathVariable String id) {
        return directory.get(caller, id);
    }

    @PatchMapping("/{id}")
    @Access(
            value = Scope.AGENTS_WRITE,
            or = Scope.AVATARS_WRITE,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.LICENSE_RESTRICTED})
    @Operation(operationId = "updateAgent", summary = "Change an agent", description = "Sets the given members.")
    AgentCard update(
            Caller caller, @AgentId @PathVariable String id, @RequestBody AgentInput input, Precondition precondition) {
        return agents.update(caller, id, input, precondition);
    }

    @PutMapping("/{id}")
    @Access(
            value = Scope.AGENTS_WRITE,
            or = Scope.AVATARS_WRITE,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "putAgent",
            summary = "Change an agent by PUT",
            description = "The same as PATCH: what is left out stays.")
    AgentCard put(
            Caller caller, @AgentId @PathVariable String id, @RequestBody AgentInput input, Precondition precondition) {
        return agents.update(caller, id, input, precondition);
    }

    @DeleteMapping("/{id}")
    @Access(value = Scope.AGENTS_WRITE, or = Scope.AVATARS_DELETE, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "deleteAgent",
            summary = "Delete an agent",
            description = "Takes it down at once. Its memories, conversations and log are purged after seven days.")
    Ok delete(Caller caller, @AgentId @PathVariable String id, Precondition precondition) {
        agents.delete(caller, id, precondition);
        return Ok.OK;
    }

    @GetMapping("/{id}/manifest")
    @Metered(Metered.Traffic.MEDIA)
    @Access(value = Scope.AGENTS_READ, or = Scope.AVATARS_READ, anonymous = true, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "getAgentManifest",
            summary = "Read an agent's manifest",
            description = "Outside its workspace, it has only the name, description, body, model and voice.")
    @ApiResponse(responseCode = "200", description = "An `agent-manifest/0.2` document.")
    JsonNode manifest(Caller caller, @AgentId @PathVariable String id) {
        return directory.get(caller, id).manifest();
    }

    @GetMapping("/{id}/model.glb")
    @Metered(Metered.Traffic.MEDIA)
    @Access(
            value = Scope.AGENTS_READ,
            or = Scope.AVATARS_READ,
            anonymous = true,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "downloadAgentModel",
            summary = "Download an agent's avatar",
            description = "Whoever can see the agent can have its model, even when the avatar is private.")
    @GivesFile(as = GivesFile.GLB, holding = "One self-contained GLB.")
    void model(
            Caller caller, @AgentId @PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        FileAnswer.send(directory.model(caller, id), request, response);
    }

    @GetMapping("/{id}/thumbnail.png")
    @Metered(Metered.Traffic.MEDIA)
    @Access(
            value = Scope.AGENTS_READ,
            or = Scope.AVATARS_READ,
            anonymous = true,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "getAgentThumbnail",
            summary = "Get an agent's picture",
            description = "Its avatar's default picture, in the saved appearance.")
    @GivesFile(as = GivesFile.PNG, holding = "A PNG of 512 by 512 pixels.")
    void thumbnail(
            Caller caller, @AgentId @PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        FileAnswer.send(directory.thumbnail(caller, id), request, response);
    }

    @Override
    public Object recover(Caller caller, String createdId, Wait wait) {
        return new NewAgent(createdId, directory.get(caller, createdId));
    }
}
