package dev.maquette.api.widget;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.AgentCard;
import dev.maquette.domain.agent.AgentClip;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.live.LiveSocket;
import dev.maquette.domain.live.LiveTokens;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An agent's body on a clear page, for OBS. A live token in the URL opens a private agent's; a cookie opens nothing. */
@Hidden
@RestController
class OverlayPage {
    private record Body(String modelUrl, @Nullable String thumbnailUrl, List<AgentClip> animations) {}

    private record Start(String id, String name, Body body) {}

    private final Directory directory;
    private final LiveTokens tokens;
    private final Frames frames;

    OverlayPage(Directory directory, LiveTokens tokens, Frames frames) {
        this.directory = directory;
        this.tokens = tokens;
        this.frames = frames;
    }

    @GetMapping("/overlay/{id}")
    void page(
            @PathVariable String id,
            @RequestParam(defaultValue = "") String token,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        try {
            Caller stranger = frames.stranger(request);
            AgentCard agent = directory.get(
                    token.isEmpty() ? stranger : tokens.recognise(token, id, LiveSocket.VIEWER, stranger.address()),
                    id);
            String model = agent.avatarUrl();
            if (model == null) {
                throw new Refusal(ErrorCode.NOT_FOUND, "The agent wears no ready avatar. Give it one, and reload.");
            }
            Body body = new Body(model, agent.thumbnailUrl(), agent.animations());
            frames.sendOverlay(agent.name(), new Start(id, agent.name(), body), response);
        } catch (Refusal refusal) {
            String reason = refusal.code() == ErrorCode.AGENT_NOT_FOUND
                    ? "The agent may have been deleted. A private one needs ?token= with a live token."
                    : refusal.getMessage();
            frames.sendRefusal(refusal, "This overlay cannot be shown", reason, response);
        }
    }
}
