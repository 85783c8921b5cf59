package dev.maquette.api.widget;

import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.SiteLists;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An on-chain agent's own page and its frame. A cookie opens nothing here. */
@RestController
@Tag(name = "Embeds")
class TokenPages {
    private final TokenViews views;
    private final TokenPage page;
    private final Frames frames;
    private final Sightings sightings;

    TokenPages(TokenViews views, TokenPage page, Frames frames, Sightings sightings) {
        this.views = views;
        this.page = page;
        this.frames = frames;
        this.sightings = sightings;
    }

    @Hidden
    @GetMapping({"/a/{chain}/{id}", "/a/{chain}/{id}/"})
    void page(
            @PathVariable String chain,
            @PathVariable String id,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        // People put the link that they know into an <iframe>.
        if (Sightings.isFramed(request)) {
            frame(chain, id, request, response);
            return;
        }
        try {
            frames.sendPage(page.of(views.find(frames.stranger(request), chain, id)), response);
        } catch (Refusal refusal) {
            refuse(refusal, response);
        }
    }

    @Hidden
    @GetMapping({"/a/{chain}/{id}/embed", "/a/{chain}/{id}/embed/"})
    void frame(
            @PathVariable String chain,
            @PathVariable String id,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        String ancestors = request.getParameter("ancestors");
        try {
            TokenView view = views.find(frames.stranger(request), chain, id);
            boolean restricted = view.origins().stream().anyMatch(SiteLists::restricts);
            if (ancestors == null && Sightings.isFramedElsewhere(request) && restricted) {
                frames.send(frames.lookout(), List.of(), List.of(), response);
                return;
            }
            List<String> pages = sightings.ofFrame(request, ancestors).pages();
            views.requireFrame(view, pages);
            frames.send(frames.of(view, restricted), view.origins(), pages, response);
        } catch (Refusal refusal) {
            refuse(refusal, response);
        }
    }

    @GetMapping("/api/a-page")
    @Metered(Metered.Traffic.MEDIA)
    @Access(
            anonymous = true,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.CHAIN_NOT_SUPPORTED, ErrorCode.CHAIN_ERROR})
    @Operation(
            operationId = "getChainAgentPage",
            summary = "Get an on-chain agent's page",
            description =
                    "The same as `/a/{chain}/{id}`, but a refusal is JSON. `chainId` and `agentId` are taken too.")
    @ApiResponse(
            responseCode = "200",
            description = "The page.",
            content = @Content(mediaType = "text/html", schema = @Schema(type = "string")))
    void pageByQuery(
            Caller caller,
            @Parameter(description = "The chain's id.", example = "8453") @RequestParam(required = false) @Nullable
                    String chain,
            @Parameter(description = "The token's id.", example = "42") @RequestParam(required = false) @Nullable
                    String id,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        TokenView view = views.find(
                caller, first(chain, request, "chainId", "chain_id"), first(id, request, "agentId", "agent_id"));
        frames.sendPage(page.of(view), response);
    }

    private static String first(@Nullable String given, HttpServletRequest request, String... otherNames) {
        return Stream.concat(Stream.ofNullable(given), Stream.of(otherNames).map(request::getParameter))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
    }

    private void refuse(Refusal refusal, HttpServletResponse response) throws IOException {
        String title = switch (refusal.code()) {
            case AGENT_NOT_FOUND, INVALID_INPUT -> "There is no such agent";
            case CHAIN_NOT_SUPPORTED -> "This chain is not set up here";
            case EMBED_POLICY_DENIED -> "This agent is blocked here";
            default -> "This agent cannot be shown just now";
        };
        String reason = refusal.code() == ErrorCode.INVALID_INPUT
                ? "An agent's address has the numbers of its chain and its token, as in /a/8453/42."
                : refusal.getMessage();
        frames.sendRefusal(refusal, title, reason, response);
    }
}
