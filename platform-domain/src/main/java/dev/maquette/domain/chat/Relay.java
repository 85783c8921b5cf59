package dev.maquette.domain.chat;

import dev.maquette.domain.action.ActionLog;
import dev.maquette.domain.conversation.Transcripts;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.orchestration.Directions;
import dev.maquette.domain.orchestration.Link;
import dev.maquette.domain.orchestration.Mouthpiece;
import dev.maquette.domain.orchestration.Orchestration;
import dev.maquette.domain.orchestration.Requests;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.usage.UsageEvents;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.ObjectNode;

/** One turn of an agent whose orchestration server thinks for it. */
@Component
class Relay {

    private static final int MOST_VARIABLES_BYTES = 32 << 10;

    private final Orchestration orchestration;
    private final Transcripts transcripts;
    private final ActionLog log;
    private final UsageEvents events;

    Relay(Orchestration orchestration, Transcripts transcripts, ActionLog log, UsageEvents events) {
        this.orchestration = orchestration;
        this.transcripts = transcripts;
        this.log = log;
        this.events = events;
    }

    void answer(Scene scene, ChatListener listener) {
        if (!scene.input().results().isEmpty()) {
            throw Refusal.invalid("tool_results", "cannot go to an orchestration server, which calls no tools");
        }
        Transcripts.Transcript transcript = scene.transcript();
        List<Message> said = scene.input().said();
        List<Message> all =
                Stream.concat(transcript.recent().stream(), said.stream()).toList();
        Map<String, String> findings = scene.occasion().study(scene.agent(), all);
        Transcripts.Turn turn = transcripts.begin(transcript, said, false);
        scene.occasion().stored(turn);
        listener.begin(transcript.id());
        UsageEvents.Call usage = events.start(
                scene.agent().workspaceId(),
                scene.caller(),
                "chat",
                scene.agent().id());
        usage.name("orchestration");
        Directions directions = usage.around(() -> {
            try {
                Directions given = scene.occasion().volunteered().orElseGet(() -> ask(scene, turn, all, findings));
                keep(scene, turn, given);
                return given;
            } catch (Refusal refusal) {
                turn.withdraw();
                throw refusal;
            }
        });
        if (!directions.text().isEmpty()) {
            listener.on(new ChatEvent.Words(directions.text()));
        }
        Optional.ofNullable(directions.cards()).ifPresent(cards -> listener.on(new ChatEvent.Cards(cards)));
        listener.on(new ChatEvent.Done(transcript.id(), "end_turn", new ChatEvent.Tokens(0, 0)));
    }

    private Directions ask(Scene scene, Transcripts.Turn turn, List<Message> all, Map<String, String> findings) {
        Function<Link, Directions> over =
                link -> link.ask(request(scene, turn, all, findings, link), scene.cancellation());
        return scene.occasion().link().map(over).orElseGet(() -> {
            try (Link link = orchestration.link(scene.agent(), scene.isVisit(), Mouthpiece.NONE)) {
                return over.apply(link);
            }
        });
    }

    /** A visitor chooses the page's context and the utilities, so those stay apart from the variables that a server trusts. */
    private static ObjectNode request(
            Scene scene, Transcripts.Turn turn, List<Message> all, Map<String, String> findings, Link link) {
        boolean greeting = scene.occasion().isUnprompted();
        ObjectNode body = Requests.body(
                scene.transcript(),
                greeting ? "" : all.getLast().content(),
                greeting ? all : all.subList(0, all.size() - 1),
                turn.answerAt(),
                link.cutsBefore(turn.answerAt()));
        ObjectNode variables = Json.object();
        Stream.of(
                        scene.agent().manifest().json().at("/brain/variables"),
                        scene.input().variables(),
                        turn.variables(),
                        body.get("variables"))
                .forEach(source -> {
                    if (source instanceof ObjectNode values) {
                        variables.setAll(values);
                    }
                });
        body.set("variables", variables);
        if (!scene.input().page().isEmpty()) {
            body.withObjectProperty("optionalArgs").set("context", scene.input().page());
        }
        findings.forEach(
                (name, value) -> body.withObject("/optionalArgs/utilities").put(name, value));
        Optional.ofNullable(scene.occasion().language())
                .ifPresent(tag -> body.withObjectProperty("optionalArgs").put("language", tag));
        return body;
    }

    private void keep(Scene scene, Transcripts.Turn turn, Directions directions) {
        ObjectNode variables = turn.variables().setAll(directions.variables()).removeNulls();
        if (Prompt.bytes(variables) > MOST_VARIABLES_BYTES) {
            throw new Refusal(
                    ErrorCode.ORCHESTRATION_ERROR,
                    "This agent's orchestration server has set more than 32 KiB of variables.");
        }
        Message message = Message.answer(directions.text(), List.of(), null);
        turn.add(message.content().isEmpty() ? List.of() : List.of(message), () -> {
            if (!directions.variables().isEmpty()) {
                turn.setVariables(variables);
            }
            if (!message.content().isEmpty()) {
                log.append(scene.agent().workspaceId(), ToolLoop.speech(scene.audience(), message));
            }
        });
    }
}
