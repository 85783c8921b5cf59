package dev.maquette.domain.chat;

import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.memory.Recollection;
import dev.maquette.domain.skill.Skill;
import dev.maquette.domain.skill.SkillEndpoints;
import dev.maquette.domain.skill.SkillTool;
import dev.maquette.domain.subject.Audience;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Gathers the tools that a caller's turn may use. What is beyond their rights is not among them. */
@Component
class Toolboxes {
    static final String REMEMBER = "remember";

    private static final int RECALLED = 8;

    private final BodyTools body;
    private final Recollection recollection;
    private final SkillEndpoints endpoints;

    Toolboxes(BodyTools body, Recollection recollection, SkillEndpoints endpoints) {
        this.body = body;
        this.recollection = recollection;
        this.endpoints = endpoints;
    }

    Toolbox of(Scene scene) {
        List<AgentTool> tools =
                new ArrayList<>(body.of(scene.agent(), scene.input().page(), scene.isVisit()));
        // Its words would be heard beside the answer's, and could not be interrupted.
        tools.removeIf(tool -> scene.occasion().isSpoken() && tool.spec().name().equals("speak"));
        if (scene.agent().manifest().remembers()) {
            tools.add(remember(scene.audience()));
        }
        if (scene.mayRecall()) {
            tools.add(recall(scene.audience()));
        }
        // These come last, so that one of the same name takes a built-in's place.
        scene.skills().forEach(skill -> skill.toolList().forEach(tool -> tools.add(ofSkill(scene, skill, tool))));
        return new Toolbox(tools);
    }

    /** The model has no say in whose memory it is, or in who may recall it. */
    private AgentTool remember(Audience audience) {
        return AgentTool.served(
                REMEMBER,
                "Keep one lasting fact for later conversations with this user. Type user is about them, feedback about how"
                        + " they want you to behave, project about their work, and reference about where to find something.",
                new Arguments()
                        .required("content", Arguments.text())
                        .optional("type", Arguments.oneOf(List.of("user", "feedback", "project", "reference")))
                        .optional(
                                "salience",
                                Arguments.number(0, 1).put("description", "How much it matters; 0.5 is usual.")),
                args -> {
                    recollection.remember(
                            audience,
                            args.path("type").asString("user"),
                            args.path("content").asString(),
                            args.path("salience").asDouble(0.5),
                            List.of());
                    return "Remembered.";
                });
    }

    private AgentTool recall(Audience audience) {
        return AgentTool.served(
                "recall",
                "Search your memory of facts and earlier conversations.",
                new Arguments().required("query", Arguments.text(500)),
                args -> recollection.recall(audience, args.path("query").asString(), RECALLED).stream()
                        .map(Briefing::line)
                        .reduce((first, next) -> first + "\n" + next)
                        .orElse("You recall nothing about that."));
    }

    private AgentTool ofSkill(Scene scene, Skill skill, SkillTool tool) {
        boolean inBrowser = skill.runsInBrowser(tool);
        return new AgentTool(
                new Prompt.Tool(tool.name(), tool.description(), tool.inputSchema()),
                inBrowser ? AgentTool.Place.BROWSER : AgentTool.Place.SERVER,
                "skill-done",
                skill.name(),
                call -> inBrowser
                        ? Optional.empty()
                        : Optional.of(scene.cancellation()
                                .guard(() -> endpoints.call(
                                        skill,
                                        call,
                                        scene.transcript().id(),
                                        scene.audience().subject()))));
    }
}
