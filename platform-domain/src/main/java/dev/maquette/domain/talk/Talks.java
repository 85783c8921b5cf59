package dev.maquette.domain.talk;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.chat.Chat;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.live.Live;
import dev.maquette.domain.live.Stage;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.orchestration.Link;
import dev.maquette.domain.orchestration.Mouthpiece;
import dev.maquette.domain.orchestration.Orchestration;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.speech.Speech;
import dev.maquette.domain.transcription.Transcription;
import dev.maquette.sound.Sound;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Opens conversations. Each step of one goes through the use case that a single request would, with its checks and budgets. */
@Service
public class Talks {

    private static final Budget TURNS = Budget.perMinute("turns and utterances of conversations", 240);
    private static final Budget LINKS = Budget.perMinute("conversations with this agent", 60);

    private final Admission admission;
    private final Chat chat;
    private final Speech speech;
    private final Transcription transcription;
    private final Utilities utilities;
    private final Orchestration orchestration;
    private final Live live;
    private final RateLimits limits;
    private final Clock clock;
    private final Duration longestIdle;
    private final Duration longest;

    Talks(
            Admission admission,
            Chat chat,
            Speech speech,
            Transcription transcription,
            Utilities utilities,
            Orchestration orchestration,
            Live live,
            RateLimits limits,
            Clock clock,
            Settings settings) {
        this.admission = admission;
        this.chat = chat;
        this.speech = speech;
        this.transcription = transcription;
        this.utilities = utilities;
        this.orchestration = orchestration;
        this.live = live;
        this.limits = limits;
        this.clock = clock;
        this.longestIdle = Duration.ofSeconds(settings.integer("CONVERSATION_IDLE_SECONDS", 300, 1, 86_400));
        this.longest = Duration.ofSeconds(settings.integer("CONVERSATION_MAX_SECONDS", 3600, 1, 86_400));
    }

    /** Refuses a caller who may not talk to the agent. It spends nothing. */
    public Persona admit(Caller caller, String agentId, @Nullable String origin) {
        return admission.toConversation(caller, agentId, origin);
    }

    public Talk open(Party party) {
        Talk talk = new Talk(this, party, admit(party.caller(), party.agentId(), party.origin()));
        talk.open();
        return talk;
    }

    void check(Party party, Persona agent, Setup setup) {
        setup.check(party);
        chat.check(party.caller(), agent.id(), setup.asking(agent.id(), setup.conversationId(), setup.history(), null));
        Optional.ofNullable(setup.choices().model()).ifPresent(model -> utilities.checkModel(agent, model));
    }

    /** Tells why the agent cannot be spoken to, if it cannot. */
    Optional<Refusal> deafness(Party party, Persona agent) {
        try {
            transcription.choose(agent, party.isVisitor());
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(refusal);
        }
    }

    String transcribe(Party party, Sound sound, @Nullable String language, Cancellation cancellation) {
        countTurn(party);
        return transcription.transcribe(
                party.caller(), admit(party.caller(), party.agentId(), party.origin()), sound, language, cancellation);
    }

    /** Each conversation makes us connect to the owner's server, so strangers may not open them without bound. */
    Optional<Link> link(Party party, Persona agent, Mouthpiece mouthpiece) {
        return agent.manifest().orchestrationUrl().map(url -> {
            limits.spend(LINKS, agent.id() + " " + holder(party), 1);
            return orchestration.link(agent, party.isVisitor(), mouthpiece);
        });
    }

    Stage stage(Party party) {
        return live.control(party.caller(), party.agentId(), party.origin());
    }

    void countTurn(Party party) {
        limits.spend(TURNS, holder(party), 1);
    }

    /** A visitor counts by address, as a new token costs nothing. */
    private static String holder(Party party) {
        return party.isVisitor() ? party.caller().address() : party.caller().holder();
    }

    Chat chat() {
        return chat;
    }

    Speech speech() {
        return speech;
    }

    Utilities utilities() {
        return utilities;
    }

    Clock clock() {
        return clock;
    }

    Duration longestIdle() {
        return longestIdle;
    }

    Duration longest() {
        return longest;
    }
}
