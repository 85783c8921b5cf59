package dev.maquette.domain.chat;

import dev.maquette.domain.agent.Manifest;
import dev.maquette.domain.conversation.Transcripts;
import dev.maquette.domain.llm.Picture;
import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.request.Refusal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Shares an agent's token budget out: what must be there, then skills, then memories, and the rest to earlier turns. */
record PromptPlan(
        String system,
        List<Prompt.Tool> tools,
        int historyTokens,
        int maxTokens,
        @Nullable Double temperature,
        @Nullable Picture picture) {
    private static final int DEFAULT_MAX_TOKENS = 1024;

    static PromptPlan of(
            Scene scene, Briefing briefing, Toolbox toolbox, History history, Map<String, String> findings) {
        Manifest manifest = scene.agent().manifest();
        int budget = manifest.contextTokens();
        String essentials = briefing.essentials(scene, findings);
        int fixed = Prompt.tokens(essentials) + Prompt.tokens(toolbox.specs());
        int spare = budget - fixed - history.turnTokens();
        // A turn that its tools' results have grown is finished, as it could not be asked again in a shorter form.
        if (spare < 0 && history.rounds() == 0) {
            throw Refusal.invalid(
                    "messages",
                    "must be shorter: with the agent's instructions and tools, the last one passes its prompt's "
                            + budget + " tokens by about " + -spare + ". Its owner can raise brain.contextTokens");
        }
        String skills = Briefing.skills(scene.skills(), spare / 2);
        String extras = skills + briefing.memories(scene, history.topic(), (spare - Prompt.tokens(skills)) / 2);
        Transcripts.Transcript transcript = scene.transcript();
        String earlier = Briefing.earlier(transcript.summary());
        int room = budget - fixed - Prompt.tokens(extras);
        boolean cut =
                history.fitting(room) < history.size() || transcript.recent().size() < transcript.messageCount();
        if (cut && room - Prompt.tokens(earlier) >= history.turnTokens()) {
            extras += earlier;
        }
        return new PromptPlan(
                essentials + extras,
                toolbox.specs(),
                budget - fixed - Prompt.tokens(extras),
                manifest.numberAt("/brain/maxTokens").map(Double::intValue).orElse(DEFAULT_MAX_TOKENS),
                manifest.numberAt("/brain/temperature").orElse(null),
                scene.occasion().picture());
    }

    Prompt prompt(History history, boolean mayUseTools) {
        return new Prompt(system, history.window(historyTokens), tools, mayUseTools, maxTokens, temperature, picture);
    }
}
