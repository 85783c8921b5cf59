package dev.maquette.api.widget;

import dev.maquette.domain.access.Surface;
import dev.maquette.domain.agent.AgentCard;
import dev.maquette.domain.agent.EmbedPolicy;
import dev.maquette.domain.registry.ChainAgent;
import dev.maquette.domain.widget.EmbedCode;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An on-chain agent as its page and its frame show it.
 *
 * @param hosted the agent of this instance that it is, unless that one is private
 */
record TokenView(ChainAgent card, Optional<Hosted> hosted) {
    record Hosted(AgentCard agent, EmbedPolicy policy) {
        /** The chat is the element's, so it needs the surface of scripts even inside our frame. */
        boolean talks() {
            return policy.surfaces().script()
                    && policy.brain().mode() != EmbedPolicy.BrainMode.NONE
                    && !agent.manifest().at("/brain/provider").asString("").equals("none");
        }
    }

    Optional<AgentCard> speaker() {
        return hosted.filter(Hosted::talks).map(Hosted::agent);
    }

    @Nullable
    String modelUrl() {
        return hosted.map(it -> it.agent().avatarUrl()).orElse(card.avatarUrl());
    }

    @Nullable
    String pictureUrl() {
        return hosted.map(it -> it.agent().thumbnailUrl()).orElse(card.thumbnailUrl());
    }

    boolean allows(Surface surface) {
        return hosted.map(it -> it.policy().surfaces().allow(surface)).orElse(true);
    }

    List<EmbedPolicy.Origins> origins() {
        return hosted.map(it -> it.policy().origins()).stream().toList();
    }

    EmbedCode embedCode() {
        return new EmbedCode(card.url() + "/embed", card.name(), 420, speaker().isPresent() ? 640 : 520, false);
    }

    OpenGraph preview() {
        String summary = card.description().isBlank()
                ? "Agent #" + card.chainAgentId() + " on " + card.chainName() + "."
                : card.description();
        return new OpenGraph(card.name(), summary, card.url(), pictureUrl(), false);
    }
}
