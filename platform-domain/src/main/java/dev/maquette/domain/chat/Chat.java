package dev.maquette.domain.chat;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Visit;
import dev.maquette.domain.action.ActionInput;
import dev.maquette.domain.action.ActionLog;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.conversation.Transcripts;
import dev.maquette.domain.llm.Brain;
import dev.maquette.domain.llm.BrainChoice;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.llm.Thinking;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.skill.Skills;
import dev.maquette.domain.subject.Audience;
import dev.maquette.domain.usage.UsageEvents;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Has an agent answer. */
@Service
public class Chat {
    private final RunningTurns running = new RunningTurns();
    private final Admission admission;
    private final Transcripts transcripts;
    private final Skills skills;
    private final Toolboxes toolboxes;
    private final Briefing briefing;
    private final BrainChoice choice;
    private final Thinking thinking;
    private final Relay relay;
    private final ActionLog log;
    private final UsageEvents events;

    Chat(
            Admission admission,
            Transcripts transcripts,
            Skills skills,
            Toolboxes toolboxes,
            Briefing briefing,
            BrainChoice choice,
            Thinking thinking,
            Relay relay,
            ActionLog log,
            UsageEvents events) {
        this.admission = admission;
        this.transcripts = transcripts;
        this.skills = skills;
        this.toolboxes = toolboxes;
        this.briefing = briefing;
        this.choice = choice;
        this.thinking = thinking;
        this.relay = relay;
        this.log = log;
        this.events = events;
    }

    /**
     * Runs one turn, and returns when it has told the listener its end.
     *
     * @throws CancellationException when it was cancelled; what had been said by then is stored
     */
    public void turn(
            Caller caller, ChatInput input, @Nullable String origin, Cancellation cancellation, ChatListener listener) {
        turn(caller, input, origin, Occasion.PLAIN, cancellation, listener);
    }

    /** Runs one turn of a conversation that stays open. */
    public void turn(
            Caller caller,
            ChatInput input,
            @Nullable String origin,
            Occasion occasion,
            Cancellation cancellation,
            ChatListener listener) {
        Scene asked = scene(caller, input, origin, cancellation, occasion);
        running.takeOver(asked.transcript().id(), cancellation, interrupted -> {
            Scene scene = interrupted ? reread(asked) : asked;
            if (scene.agent().manifest().orchestrationUrl().isPresent()) {
                relay.answer(scene, listener);
            } else if (occasion.isUnprompted()) {
                throw new Refusal(ErrorCode.CONFLICT, "This agent no longer has an orchestration server.");
            } else {
                answer(scene, listener);
            }
        });
    }

    /** Takes in what the interrupted turn has just stored. */
    private Scene reread(Scene scene) {
        Transcripts.Transcript transcript = transcripts
                .find(scene.audience().workspaceId(), scene.transcript().id())
                .orElseThrow(Transcripts::superseded);
        return new Scene(
                scene.caller(),
                scene.agent(),
                scene.input(),
                transcript,
                scene.skills(),
                scene.cancellation(),
                scene.occasion());
    }

    private void answer(Scene scene, ChatListener listener) {
        ChatInput input = scene.input();
        Brain brain = choice.forChat(scene.agent(), scene.occasion().model(), scene.isVisit());
        Toolbox toolbox = toolboxes.of(scene);
        Transcripts.Transcript transcript = scene.transcript();
        History history = new History(transcript.recent());
        List<ActionInput> browsersActions = browsersActions(scene, toolbox, history);
        List<Message> said = new ArrayList<>(input.said());
        if (!input.results().isEmpty()) {
            said.addFirst(Message.results(input.results()));
        }
        said.forEach(history::add);
        PromptPlan plan = PromptPlan.of(
                scene, briefing, toolbox, history, scene.occasion().study(scene.agent(), history.messages()));
        boolean outgrown = history.fitting(plan.historyTokens()) < transcript.unsummarised() + said.size();

        Transcripts.Turn turn = transcripts.begin(transcript, said, outgrown);
        scene.occasion().stored(turn);
        listener.begin(transcript.id());
        UsageEvents.Call usage = events.start(
                scene.agent().workspaceId(),
                scene.caller(),
                "chat",
                scene.agent().id());
        String stopReason = usage.around(() -> new ToolLoop(scene, toolbox, history, turn, log, usage, listener)
                .run(
                        (mayUseTools, words) -> thinking.answer(
                                brain, plan.prompt(history, mayUseTools), usage, scene.cancellation(), words),
                        browsersActions));
        listener.on(new ChatEvent.Done(
                transcript.id(), stopReason, new ChatEvent.Tokens(usage.inputTokens(), usage.outputTokens())));
    }

    /** Refuses what {@link #turn} would refuse of an input that has no question yet. It spends nothing. */
    public void check(Caller caller, String agentId, ChatInput input) {
        input.check(caller);
        transcript(caller, agentId, input, stored(caller, input));
    }

    private Scene scene(
            Caller caller, ChatInput input, @Nullable String origin, Cancellation cancellation, Occasion occasion) {
        caller.requireUnlessVisitor(Scope.AGENTS_WRITE);
        input.check(caller);
        if (!occasion.isUnprompted()) {
            input.checkAsks();
        }
        Optional<Transcripts.Transcript> stored = stored(caller, input);
        String agentId = Optional.ofNullable(input.agentId())
                .or(() -> Optional.ofNullable(caller.visit()).map(Visit::agentId))
                .or(() -> stored.map(found -> found.audience().agentId()))
                .orElseThrow(() -> Refusal.invalid("agent_id", "is required"));
        Persona agent = admission.toChat(caller, agentId, origin);
        return new Scene(
                caller,
                agent,
                input,
                transcript(caller, agentId, input, stored),
                skills.active(agent),
                cancellation,
                occasion);
    }

    private Optional<Transcripts.Transcript> stored(Caller caller, ChatInput input) {
        Visit visit = caller.visit();
        String workspaceId = caller.requireUnlessVisitor(Scope.AGENTS_WRITE);
        return Optional.ofNullable(input.conversationId())
                .map(id -> transcripts
                        .find(workspaceId, id)
                        .filter(found -> visit == null
                                || found.audience()
                                        .equals(new Audience(workspaceId, visit.agentId(), caller.subject())))
                        .orElseThrow(() -> Refusal.notFound("conversation")));
    }

    private static Transcripts.Transcript transcript(
            Caller caller, String agentId, ChatInput input, Optional<Transcripts.Transcript> stored) {
        String subject = caller.visit() == null ? input.subject() : caller.subject();
        Transcripts.Transcript transcript = stored.orElseGet(() -> Transcripts.Transcript.start(
                new Audience(caller.requireUnlessVisitor(Scope.AGENTS_WRITE), agentId, subject)));
        Audience audience = transcript.audience();
        if (!audience.agentId().equals(agentId) || (subject != null && !subject.equals(audience.subject()))) {
            throw Refusal.invalid(
                    "conversation_id",
                    "is a conversation of another agent or subject. Leave it out to start a new one");
        }
        return transcript;
    }

    /** Refuses results that no call waits for, and describes the others for the log. */
    private static List<ActionInput> browsersActions(Scene scene, Toolbox toolbox, History history) {
        List<Message.ToolCall> waiting = new ArrayList<>(history.waiting());
        List<ActionInput> actions = new ArrayList<>();
        for (Message.ToolResult result : scene.input().results()) {
            Refusal unasked = Refusal.invalid(
                    "tool_results", "must each answer, once, a browser tool's call that the last turn waits for");
            Message.ToolCall call = waiting.stream()
                    .filter(open -> open.id().equals(result.id()))
                    .findFirst()
                    .orElseThrow(() -> unasked);
            AgentTool tool = toolbox.find(call.name())
                    .filter(found -> found.place() == AgentTool.Place.BROWSER)
                    .orElseThrow(() -> unasked);
            waiting.remove(call);
            actions.add(ToolLoop.action(scene.audience(), tool, call, result));
        }
        return actions;
    }
}
