package dev.maquette.domain.talk;

import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.llm.Brain;
import dev.maquette.domain.llm.BrainChoice;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.llm.Thinking;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.usage.UsageEvents;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.springframework.stereotype.Component;

/** Runs a reply's utilities side by side, on the agent's model and budget. They see neither its instructions nor its memory. */
@Component
class Utilities {

    private static final int MOST_TOKENS = 512;
    private static final int MOST_CHARACTERS = 8000;
    private static final Duration TIME_LIMIT = Duration.ofSeconds(20);

    private final BrainChoice choice;
    private final Thinking thinking;
    private final UsageEvents events;

    Utilities(BrainChoice choice, Thinking thinking, UsageEvents events) {
        this.choice = choice;
        this.thinking = thinking;
        this.events = events;
    }

    /** What the utilities of one reply work on. */
    record Study(Party party, Setup setup, int reply, Persona agent, List<Message> conversation) {

        Study with(String answer) {
            List<Message> longer = new ArrayList<>(conversation);
            longer.add(Message.said(Message.ASSISTANT, answer));
            return new Study(party, setup, reply, agent, longer);
        }
    }

    /** Refuses a model that the agent could not think with. */
    void checkModel(Persona agent, String model) {
        choice.forChat(agent, model, false);
    }

    /** Starts those whose time it is. Each tells the party itself. */
    void start(Study study, String when) {
        study.setup().allUtilities().forEach((name, utility) -> {
            if (utility.runs(when)) {
                Thread.startVirtualThread(() -> report(study, name, utility));
            }
        });
    }

    /** Runs those that the reply waits for. One that finds nothing, or fails, has an empty value. */
    Map<String, String> before(Study study, Cancellation cancellation) {
        Map<String, CompletableFuture<String>> running = new TreeMap<>();
        study.setup().allUtilities().forEach((name, utility) -> {
            if (utility.runs(Utility.BEFORE)) {
                running.put(
                        name,
                        CompletableFuture.supplyAsync(() -> report(study, name, utility), Thread::startVirtualThread));
            }
        });
        Map<String, String> found = new TreeMap<>();
        running.forEach((name, value) -> found.put(name, cancellation.guard(value::get)));
        return found;
    }

    private String report(Study study, String name, Utility utility) {
        try {
            Optional<String> value = utility.value(ask(study, utility));
            study.party().tell(new TalkEvent.Finding(study.reply(), name, value.orElse(null)));
            return value.orElse("");
        } catch (RuntimeException failure) {
            study.party().listener().failed(failure, study.reply(), name);
            return "";
        }
    }

    private String ask(Study study, Utility utility) {
        Persona agent = study.agent();
        Brain brain = choice.forChat(
                agent, study.setup().choices().model(), study.party().isVisitor());
        Prompt prompt =
                Prompt.task(utility.task(), Prompt.quoted("conversation", material(study.conversation())), MOST_TOKENS);
        UsageEvents.Call usage = events.start(agent.workspaceId(), study.party().caller(), "utility", agent.id());
        return usage.around(() -> {
            try {
                return thinking.answer(brain, prompt, usage, Cancellation.after(TIME_LIMIT), words -> {})
                        .message()
                        .content();
            } catch (CancellationException late) {
                throw new Refusal(
                        ErrorCode.LLM_ERROR,
                        "The model took more than " + TIME_LIMIT.toSeconds() + " s over a utility.");
            }
        });
    }

    /** Gives the newest messages that fit. */
    private static String material(List<Message> conversation) {
        StringBuilder text = new StringBuilder();
        for (Message message : conversation.reversed()) {
            if (!message.content().isBlank()) {
                String line = message.role() + ": " + Prompt.clip(message.content(), MOST_CHARACTERS / 3) + "\n";
                if (text.length() + line.length() > MOST_CHARACTERS) {
                    break;
                }
                text.insert(0, line);
            }
        }
        return text.toString().strip();
    }
}
