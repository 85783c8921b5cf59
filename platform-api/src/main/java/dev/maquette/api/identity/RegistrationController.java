package dev.maquette.api.identity;

import dev.maquette.api.agent.AgentId;
import dev.maquette.api.files.FileAnswer;
import dev.maquette.api.files.GivesFile;
import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.identity.Confirmations;
import dev.maquette.domain.identity.Pins;
import dev.maquette.domain.identity.Preparations;
import dev.maquette.domain.identity.PublishedFiles;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Paging;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Publishing an agent and registering it on a chain. */
@RestController
@Tag(name = RegistrationController.TAG, description = RegistrationController.ABOUT)
class RegistrationController {
    static final String TAG = "Identity";
    static final String ABOUT = "Agents as ERC-8004 tokens: files on IPFS, registering, resolving and reputation.";

    private final Preparations preparations;
    private final Confirmations confirmations;
    private final PublishedFiles files;
    private final Pins pins;

    RegistrationController(Preparations preparations, Confirmations confirmations, PublishedFiles files, Pins pins) {
        this.preparations = preparations;
        this.confirmations = confirmations;
        this.files = files;
        this.pins = pins;
    }

    @PostMapping("/api/agents/register-prep")
    @Access(
            value = Scope.AGENTS_WRITE,
            or = Scope.AVATARS_WRITE,
            refusals = {
                ErrorCode.CHAIN_NOT_SUPPORTED,
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.PLAN_LIMIT,
                ErrorCode.CONFLICT,
                ErrorCode.LICENSE_RESTRICTED,
                ErrorCode.PAYLOAD_TOO_LARGE,
                ErrorCode.CHAIN_ERROR,
                ErrorCode.IPFS_FAILED
            })
    @Operation(
            operationId = "prepareRegistration",
            summary = "Prepare an agent's registration",
            description =
                    "Publishes the agent's name, description, picture and model, which on IPFS is for good, and gives"
                            + " the transaction for your wallet. A private agent takes a read scope too. For an agent that"
                            + " is registered, the transaction updates its token. Asking again gives the same answer until"
                            + " the agent changes.")
    Preparations.Prepared prepare(Caller caller, @RequestBody Preparations.Request request) {
        return preparations.prepare(caller, request);
    }

    @PostMapping("/api/agents/register-confirm")
    @Access(
            value = Scope.AGENTS_WRITE,
            or = Scope.AVATARS_WRITE,
            refusals = {
                ErrorCode.CHAIN_NOT_SUPPORTED,
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.CONFLICT,
                ErrorCode.TRANSACTION_PENDING,
                ErrorCode.CHAIN_ERROR
            })
    @Operation(
            operationId = "confirmRegistration",
            summary = "Confirm an agent's registration",
            description = "Checks the transaction on the chain, and waits up to five seconds for its block. The token's"
                    + " owner must be a wallet of your account, or the one named when preparing. Confirming twice"
                    + " does no harm.")
    Confirmations.Confirmed confirm(Caller caller, @RequestBody Confirmations.Request request) {
        return confirmations.confirm(caller, request);
    }

    @GetMapping("/api/agents/{id}/registrations")
    @Access(value = Scope.AGENTS_READ, or = Scope.AVATARS_READ, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "listAgentRegistrations",
            summary = "List an agent's registrations",
            description = "Each is first checked against its chain.")
    Confirmations.RegistrationList registrations(Caller caller, @AgentId @PathVariable String id, Paging paging) {
        return confirmations.list(caller, id, paging);
    }

    @GetMapping("/api/agents/{id}/published/{file}")
    @Metered(Metered.Traffic.MEDIA)
    @Access(anonymous = true, refusals = ErrorCode.NOT_FOUND)
    @Operation(
            operationId = "downloadPublishedFile",
            summary = "Download a published file",
            description =
                    "Where an instance without IPFS serves what `register-prep` published, until the agent is deleted.")
    @GivesFile(
            as = {"application/json", GivesFile.GLB, GivesFile.PNG},
            holding = "A registration file, a model or a picture.")
    void published(
            @AgentId @PathVariable String id,
            @Parameter(description = "A hash, and `.json`, `.glb` or `.png`.") @PathVariable String file,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        FileAnswer.send(files.get(id, file), request, response);
    }

    @PostMapping("/api/avatars/{id}/pin-ipfs")
    @Access(
            value = Scope.AVATARS_WRITE,
            refusals = {
                ErrorCode.NOT_FOUND,
                ErrorCode.PLAN_LIMIT,
                ErrorCode.CONFLICT,
                ErrorCode.LICENSE_RESTRICTED,
                ErrorCode.PAYLOAD_TOO_LARGE,
                ErrorCode.IPFS_FAILED
            })
    @Operation(
            operationId = "pinAvatar",
            summary = "Pin an avatar to IPFS",
            description =
                    "Publishes the GLB of its present version for good: deleting the avatar does not take it back. A"
                            + " private avatar takes `avatars:read` too. Pinning again gives the same content id.")
    Pins.Pin pin(
            Caller caller,
            @Parameter(description = "The avatar's id.", example = "avtr_Zk3v9QxT1bLw") @PathVariable String id,
            @RequestBody(required = false) Pins.@Nullable Request request) {
        return pins.pin(caller, id, request == null ? new Pins.Request(null) : request);
    }

    @GetMapping("/api/avatars/{id}/pin-ipfs")
    @Access(value = Scope.AVATARS_READ, refusals = ErrorCode.NOT_FOUND)
    @Operation(
            operationId = "listAvatarPins",
            summary = "List an avatar's pins",
            description = "Gives one for each pinned version.")
    Pins.PinList pins(
            Caller caller,
            @Parameter(description = "The avatar's id.", example = "avtr_Zk3v9QxT1bLw") @PathVariable String id,
            Paging paging) {
        return pins.list(caller, id, paging);
    }
}
