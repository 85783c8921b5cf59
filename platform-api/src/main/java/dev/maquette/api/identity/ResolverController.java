package dev.maquette.api.identity;

import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.AgentCard;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.identity.Resolver;
import dev.maquette.domain.reputation.Reputation;
import dev.maquette.domain.reputation.Trust;
import dev.maquette.domain.reputation.Validations;
import dev.maquette.domain.request.ErrorCode;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** What anyone may learn of an agent from a token, an address or a name. */
@RestController
@Tag(name = RegistrationController.TAG, description = RegistrationController.ABOUT)
class ResolverController {
    private static final String CHAIN = "The chain's id.";
    private static final String TOKEN = "The agent's id in that chain's registry.";
    private static final String ADDRESSES = "Up to 50 addresses with commas between them, whose entries alone count.";

    private final Resolver resolver;
    private final Trust trust;

    ResolverController(Resolver resolver, Trust trust) {
        this.resolver = resolver;
        this.trust = trust;
    }

    @GetMapping("/api/agents/by-address/{address}")
    @Access(anonymous = true)
    @Operation(
            operationId = "listAgentsByAddress",
            summary = "Find agents by an address",
            description =
                    "Gives this instance's agents whose token the address owns, and the public ones that it is linked"
                            + " to. Private agents are never among them.")
    @ApiResponse(
            responseCode = "200",
            description = "Up to 100 agents: those it is linked to, then the others, oldest first.")
    List<AgentCard> byAddress(
            @Parameter(description = "An EVM address.", example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
                    @PathVariable
                    String address) {
        return resolver.byAddress(address);
    }

    @GetMapping("/api/agents/ens/{name}")
    @Access(
            anonymous = true,
            refusals = {ErrorCode.CHAIN_NOT_SUPPORTED, ErrorCode.AGENT_NOT_FOUND, ErrorCode.CHAIN_ERROR})
    @Operation(
            operationId = "getAgentByEnsName",
            summary = "Find an agent by an ENS name",
            description =
                    "Gives the first agent of the name's address. Records that are kept off the chain are not read.")
    AgentCard byName(@Parameter(description = "An ENS name.", example = "aria.eth") @PathVariable String name) {
        return resolver.byName(name);
    }

    @GetMapping("/api/erc8004/{chainId}/{agentId}/agent")
    @Metered(Metered.Traffic.TALK)
    @Access(
            anonymous = true,
            refusals = {ErrorCode.CHAIN_NOT_SUPPORTED, ErrorCode.AGENT_NOT_FOUND})
    @Operation(
            operationId = "getAgentByToken",
            summary = "Find an agent by its token",
            description =
                    "Gives the agent of this instance whose confirmed registration the token is, unless it is private.")
    AgentCard byToken(
            @Parameter(description = CHAIN, example = "8453") @PathVariable String chainId,
            @Parameter(description = TOKEN) @PathVariable String agentId) {
        return resolver.byToken(Chains.id("chainId", chainId), agentId);
    }

    @GetMapping("/api/erc8004/{chainId}/{agentId}/reputation")
    @Metered(Metered.Traffic.TALK)
    @Access(
            anonymous = true,
            refusals = {ErrorCode.CHAIN_NOT_SUPPORTED, ErrorCode.AGENT_NOT_FOUND})
    @Operation(
            operationId = "getReputation",
            summary = "Sum up an on-chain agent's feedback",
            description =
                    "Reads the reputation registry, for any agent on the chain. Values are averaged only within a pair"
                            + " of tags.")
    Reputation reputation(
            Caller caller,
            @Parameter(description = CHAIN, example = "8453") @PathVariable String chainId,
            @Parameter(description = TOKEN) @PathVariable String agentId,
            @Parameter(description = ADDRESSES) @RequestParam(required = false) @Nullable String reviewers,
            @Parameter(description = "Only entries with this first tag.") @RequestParam(required = false) @Nullable
                    String tag1,
            @Parameter(description = "Only entries with this second tag.") @RequestParam(required = false) @Nullable
                    String tag2) {
        return trust.reputation(Chains.id("chainId", chainId), agentId, reviewers, tag1, tag2, caller.holder());
    }

    @GetMapping("/api/erc8004/{chainId}/{agentId}/validations")
    @Metered(Metered.Traffic.TALK)
    @Access(
            anonymous = true,
            refusals = {ErrorCode.CHAIN_NOT_SUPPORTED, ErrorCode.AGENT_NOT_FOUND})
    @Operation(
            operationId = "getValidations",
            summary = "Sum up an on-chain agent's validations",
            description = "Reads the validation registry, for any agent on the chain.")
    Validations validations(
            Caller caller,
            @Parameter(description = CHAIN, example = "8453") @PathVariable String chainId,
            @Parameter(description = TOKEN) @PathVariable String agentId,
            @Parameter(description = ADDRESSES) @RequestParam(required = false) @Nullable String validators) {
        return trust.validations(Chains.id("chainId", chainId), agentId, validators, caller.holder());
    }

    /** ERC-8004's proof that an endpoint's domain belongs with a token. */
    @Hidden
    @GetMapping("/.well-known/agent-registration.json")
    Resolver.Listing listing(HttpServletResponse response) {
        response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, "*");
        response.setHeader(HttpHeaders.CACHE_CONTROL, "public, no-cache");
        return resolver.listing();
    }
}
