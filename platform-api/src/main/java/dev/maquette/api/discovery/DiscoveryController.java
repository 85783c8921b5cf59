package dev.maquette.api.discovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.api.files.FileAnswer;
import dev.maquette.api.files.GivesFile;
import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.registry.ChainAgent;
import dev.maquette.domain.registry.ChainAgentPage;
import dev.maquette.domain.registry.Discovery;
import dev.maquette.domain.registry.Media;
import dev.maquette.domain.request.ErrorCode;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** On-chain agents, for anyone. */
@RestController
@Metered(Metered.Traffic.MEDIA)
@Tag(
        name = "Discovery",
        description = "Agents in the ERC-8004 registries of the chains that the operator has configured.")
class DiscoveryController {
    private static final String AGENT = "/api/erc8004/{chainId}/{agentId}";
    private static final String CHAIN_ID = "The chain's id.";
    private static final String AGENT_ID = "The agent's id in the chain's identity registry, in decimal digits.";
    private static final String VERSION = "As in the card's URL. It saves asking the chain.";

    private final Discovery discovery;

    DiscoveryController(Discovery discovery) {
        this.discovery = discovery;
    }

    @GetMapping("/api/explore")
    @Access(anonymous = true, refusals = ErrorCode.CHAIN_NOT_SUPPORTED)
    @Operation(
            operationId = "exploreChainAgents",
            summary = "Search on-chain agents",
            description = "Reads the crawler's index. Following `cursor` gives no agent twice, whatever is registered"
                    + " meanwhile.")
    ResponseEntity<ChainAgentPage> explore(Caller caller, @ParameterObject ExploreFilter filter) {
        return ResponseEntity.ok()
                .header(HttpHeaders.CACHE_CONTROL, "public, no-cache")
                .body(discovery.search(filter.query(false), caller.holder()));
    }

    @GetMapping("/api/showcase")
    @Access(anonymous = true, refusals = ErrorCode.CHAIN_NOT_SUPPORTED)
    @Operation(
            operationId = "showcaseChainAgents",
            summary = "List on-chain agents that have a 3D model",
            description = "As the search with `only3d`, for galleries: any cache may keep the answer for a minute.")
    ResponseEntity<ChainAgentPage> showcase(Caller caller, @ParameterObject ExploreFilter filter) {
        return ResponseEntity.ok()
                .header(HttpHeaders.CACHE_CONTROL, "public, max-age=60, s-maxage=60, stale-while-revalidate=300")
                .body(discovery.search(filter.query(true), caller.holder()));
    }

    @GetMapping(AGENT)
    @Access(
            anonymous = true,
            refusals = {
                ErrorCode.CHAIN_NOT_SUPPORTED,
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.CHAIN_ERROR,
                ErrorCode.AGENT_FILE_ERROR
            })
    @Operation(
            operationId = "getRegistrationFile",
            summary = "Read an on-chain agent's registration file",
            description =
                    "Gives the file that the agent's URI leads to. Its owner wrote it, and nothing in it is checked.")
    @ApiResponse(
            responseCode = "200",
            description = "The registration file.",
            content = @Content(mediaType = MediaType.APPLICATION_JSON_VALUE, schema = @Schema(type = "object")))
    void file(
            Caller caller,
            @Parameter(description = CHAIN_ID, example = "8453") @PathVariable String chainId,
            @Parameter(description = AGENT_ID, example = "42") @PathVariable String agentId,
            HttpServletResponse response)
            throws IOException {
        byte[] file =
                discovery.file(chain(chainId), agent(agentId), caller.holder()).getBytes(UTF_8);
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        response.setHeader("Content-Security-Policy", "sandbox; default-src 'none'");
        response.getOutputStream().write(file);
    }

    @GetMapping(AGENT + "/card")
    @Access(
            anonymous = true,
            refusals = {ErrorCode.CHAIN_NOT_SUPPORTED, ErrorCode.AGENT_NOT_FOUND, ErrorCode.CHAIN_ERROR})
    @Operation(
            operationId = "getChainAgent",
            summary = "Read an on-chain agent",
            description = "Asks the chain, so it knows an agent before the crawler does. An unreadable file is no error"
                    + " here.")
    ChainAgent card(
            Caller caller,
            @Parameter(description = CHAIN_ID, example = "8453") @PathVariable String chainId,
            @Parameter(description = AGENT_ID, example = "42") @PathVariable String agentId) {
        return discovery.card(chain(chainId), agent(agentId), caller.holder());
    }

    @GetMapping(AGENT + "/image")
    @Access(
            anonymous = true,
            refusals = {
                ErrorCode.CHAIN_NOT_SUPPORTED,
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.CHAIN_ERROR,
                ErrorCode.AGENT_FILE_ERROR,
                ErrorCode.UNAVAILABLE
            })
    @GivesFile(
            as = {GivesFile.PNG, "image/jpeg", "image/gif", "image/webp", "image/avif", "image/svg+xml"},
            holding = "The picture.")
    @Operation(
            operationId = "getChainAgentImage",
            summary = "Load an on-chain agent's picture",
            description =
                    "Relays the picture that the registration file names, of up to 5 MiB, or redirects to this instance's own.")
    void image(
            Caller caller,
            @Parameter(description = CHAIN_ID, example = "8453") @PathVariable String chainId,
            @Parameter(description = AGENT_ID, example = "42") @PathVariable String agentId,
            @Parameter(description = VERSION) @RequestParam(required = false) @Nullable String v,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        send(discovery.media(chain(chainId), agent(agentId), Media.IMAGE, v, caller.holder()), request, response);
    }

    @GetMapping(AGENT + "/model")
    @Access(
            anonymous = true,
            refusals = {
                ErrorCode.CHAIN_NOT_SUPPORTED,
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.CHAIN_ERROR,
                ErrorCode.AGENT_FILE_ERROR,
                ErrorCode.UNAVAILABLE
            })
    @GivesFile(as = GivesFile.GLB, holding = "The model, as GLB or VRM.")
    @Operation(
            operationId = "getChainAgentModel",
            summary = "Load an on-chain agent's model",
            description =
                    "Relays the model that the registration file names, of up to 50 MiB, or redirects to this instance's own.")
    void model(
            Caller caller,
            @Parameter(description = CHAIN_ID, example = "8453") @PathVariable String chainId,
            @Parameter(description = AGENT_ID, example = "42") @PathVariable String agentId,
            @Parameter(description = VERSION) @RequestParam(required = false) @Nullable String v,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        send(discovery.media(chain(chainId), agent(agentId), Media.MODEL, v, caller.holder()), request, response);
    }

    private static void send(Discovery.Source source, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        switch (source) {
            case Discovery.Source.Own own -> response.sendRedirect(own.url());
            case Discovery.Source.Relayed relayed -> FileAnswer.send(relayed.file(), request, response);
        }
    }

    private static long chain(String id) {
        return Chains.id("chainId", id);
    }

    private static BigInteger agent(String id) {
        return IdentityRegistry.agentId("agentId", id);
    }
}
