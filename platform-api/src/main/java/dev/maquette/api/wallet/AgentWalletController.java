package dev.maquette.api.wallet;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.maquette.api.agent.AgentId;
import dev.maquette.api.http.Ok;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.signing.AgentWallet;
import dev.maquette.domain.signing.AgentWallets;
import dev.maquette.domain.signing.MessageSigning;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An agent's outside wallet and its own key. */
@RestController
@RequestMapping("/api/agents/{id}")
@Tag(name = "Wallets")
class AgentWalletController {
    @Schema(description = "What a wallet signs to be linked to the agent.")
    record LinkMessage(
            @Schema(description = "The text to sign as a personal message (ERC-191).")
            String message) {}

    @Schema(description = "The wallet was linked.")
    record LinkedAgentWallet(
            @Schema(description = "Always true.", example = "true")
            boolean ok,

            @JsonUnwrapped AgentWallet wallet) {}

    private final AgentWallets wallets;
    private final MessageSigning signing;

    AgentWalletController(AgentWallets wallets, MessageSigning signing) {
        this.wallets = wallets;
        this.signing = signing;
    }

    @GetMapping("/wallet")
    @Access(value = Scope.AGENTS_READ, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "getAgentWallet",
            summary = "See who signs for an agent",
            description = "Gives its linked wallet, and the address of its own key, which is made if it has none yet.")
    AgentWallet get(Caller caller, @AgentId @PathVariable String id) {
        return wallets.get(caller, id);
    }

    @GetMapping("/wallet/message")
    @Access(value = Scope.AGENTS_WRITE, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "getAgentWalletMessage",
            summary = "Get the message that links a wallet",
            description = "Its signature is good until the agent's wallet next changes.")
    LinkMessage message(
            Caller caller,
            @AgentId @PathVariable String id,
            @Parameter(description = "The wallet's address.", example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
                    @RequestParam
                    String address) {
        return new LinkMessage(wallets.message(caller, id, address));
    }

    @PostMapping("/wallet")
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.CONFLICT, ErrorCode.CHAIN_ERROR})
    @Operation(
            operationId = "linkAgentWallet",
            summary = "Link a wallet to an agent",
            description = "The wallet may then sign the agent's actions. It takes the place of any earlier one.")
    LinkedAgentWallet link(
            Caller caller, @AgentId @PathVariable String id, @RequestBody AgentWallets.AgentWalletLink link) {
        return new LinkedAgentWallet(true, wallets.link(caller, id, link));
    }

    @DeleteMapping("/wallet")
    @Access(value = Scope.AGENTS_WRITE, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "unlinkAgentWallet",
            summary = "Unlink an agent's wallet",
            description = "What it has signed stays in the log, and the agent keeps its own key.")
    Ok unlink(Caller caller, @AgentId @PathVariable String id) {
        wallets.unlink(caller, id);
        return Ok.OK;
    }

    @PostMapping("/sign")
    @Access(value = Scope.AGENTS_WRITE, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "signAsAgent",
            summary = "Sign a message with an agent's key",
            description = "Signs a personal message (ERC-191): never a bare hash, typed data, a transaction or the"
                    + " text of a logged action.")
    MessageSigning.MessageSignature sign(
            Caller caller, @AgentId @PathVariable String id, @RequestBody MessageSigning.MessageToSign message) {
        return signing.sign(caller, id, message);
    }
}
