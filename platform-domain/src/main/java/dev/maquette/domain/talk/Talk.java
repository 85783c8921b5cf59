package dev.maquette.domain.talk;

import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.chat.ChatInput;
import dev.maquette.domain.live.Stage;
import dev.maquette.domain.llm.Picture;
import dev.maquette.domain.orchestration.Directions;
import dev.maquette.domain.orchestration.Link;
import dev.maquette.domain.orchestration.Mouthpiece;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.sound.Sound;
import dev.maquette.sound.VoiceActivity;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One open conversation: takes what the client sends, and decides who has the word. Only {@link #configure} waits for a store. */
public final class Talk {

    private static final Duration TICK = Duration.ofMillis(200);

    /** How long a client has to configure before an orchestration server may speak. */
    private static final Duration SETTLING = Duration.ofMillis(500);

    private static final Duration PICTURE_LIFE = Duration.ofSeconds(60);
    private static final int MOST_VOLUNTEERED = 8;

    private final Talks talks;
    private final Party party;
    private final Overheard overheard;
    private final Persona agent;
    private final Dialogue dialogue;
    private final Ears ears;
    private final Optional<Link> link;
    private final Optional<Refusal> deafness;
    private final Deque<Directions> volunteered = new ArrayDeque<>();
    private final Instant openedAt;
    private Instant activeAt;
    private Setup setup;
    private @Nullable Reply reply;
    private @Nullable Picture picture;
    private Instant pictureAt;
    private boolean linked;
    private boolean toldDeaf;

    /** Whether the utterance under way began while the agent had the word and could not be interrupted. */
    private boolean unheeded;

    private volatile boolean closed;

    Talk(Talks talks, Party door, Persona agent) {
        this.talks = talks;
        this.agent = agent;
        this.overheard = new Overheard(door.listener());
        this.party = new Party(door.caller(), door.agentId(), door.origin(), overheard);
        this.setup = Setup.usual(!agent.manifest().textAt("/voice/tts/provider").equals(Optional.of("none")));
        this.dialogue = new Dialogue(talks, party);
        this.ears = new Ears(setup.ears());
        this.deafness = talks.deafness(party, agent);
        this.link = talks.link(party, agent, new Volunteer());
        this.openedAt = talks.clock().instant();
        this.activeAt = openedAt;
        this.pictureAt = openedAt;
    }

    void open() {
        party.tell(new TalkEvent.Ready(
                agent.id(),
                deafness.isEmpty(),
                setup.speaks(),
                new TalkEvent.Limits(
                        talks.longestIdle().toSeconds(),
                        talks.longest().toSeconds(),
                        Ears.LONGEST.toSeconds(),
                        Picture.MOST_BYTES,
                        Picture.MOST_PIXELS)));
        Thread.ofVirtual().name("talk").start(() -> {
            while (!closed) {
                LockSupport.parkNanos(TICK.toNanos());
                tick();
            }
        });
    }

    /** Takes all of a setup or none of it. It binds from the next reply on. */
    public void configure(Setup given) {
        talks.check(party, agent, given);
        Optional<Stage> stage = given.mirrors() ? Optional.of(talks.stage(party)) : Optional.empty();
        synchronized (this) {
            if (given.movesOn(setup)) {
                dialogue.requireRoom();
                stop("input", null, null);
                dialogue.moveTo(given.conversationId(), Objects.requireNonNullElse(given.history(), List.of()));
            }
            setup = given.over(setup);
            ears.adjust(setup.ears());
            if (setup.mirrors() && !closed) {
                stage.ifPresent(overheard::mirrorTo);
            } else {
                overheard.stopMirroring();
            }
            party.tell(new TalkEvent.Configured());
            connect(given.conversationId() == null
                    && (given.history() == null || given.history().isEmpty()));
        }
    }

    public synchronized void say(String text) {
        if (text.isBlank() || text.length() > ChatInput.MOST_CHARACTERS) {
            throw Refusal.invalid(
                    "text", "must have 1 to " + ChatInput.MOST_CHARACTERS + " characters, and not be blank");
        }
        dialogue.requireRoom();
        dialogue.answer(takeTurn(), text);
    }

    /** Takes a WAV file, or little-endian 16-bit samples in a chunk of any size, whose rate the client may name. */
    public synchronized void hear(byte[] audio, @Nullable Integer rate) {
        if (deafness.isPresent()) {
            // A microphone would bring the same refusal many times a second.
            if (!toldDeaf) {
                toldDeaf = true;
                throw deafness.get();
            }
            return;
        }
        List<VoiceActivity.Event> events = ears.hear(audio, rate);
        if (ears.isHearing() && audio.length > 0) {
            activeAt = talks.clock().instant();
        }
        for (VoiceActivity.Event event : events) {
            if (event instanceof VoiceActivity.Ended ended) {
                heard(ended.sound(), setup.responds());
                continue;
            }
            unheeded = !setup.allowsBargeIn() && isReplying();
            if (!unheeded) {
                party.tell(new TalkEvent.SpeechStarted());
                stop("voice", null, null);
            }
        }
    }

    public synchronized void commit(@Nullable Boolean respond) {
        if (deafness.isPresent()) {
            throw deafness.get();
        }
        unheeded = false;
        ears.commit().ifPresent(sound -> heard(sound, Objects.requireNonNullElse(respond, setup.responds())));
    }

    public synchronized void clear() {
        ears.clear();
        unheeded = false;
    }

    /** Keeps a snapshot for the next reply, in the place of any earlier one. */
    public synchronized void show(Picture snapshot) {
        if (link.isPresent()) {
            throw new Refusal(
                    ErrorCode.CONFLICT, "This agent takes no pictures: an orchestration server thinks for it.");
        }
        picture = snapshot;
        pictureAt = talks.clock().instant();
    }

    /** Keeps every snapshot so far from the replies to come. */
    public synchronized void forgetPicture() {
        picture = null;
        pictureAt = Instant.EPOCH;
    }

    /** Stops the newest reply. An older one has been stopped or heard already. */
    public synchronized void interrupt(@Nullable Integer number, @Nullable Double played, @Nullable Double sentences) {
        if (reply != null && (number == null || number == reply.number())) {
            stop("client", played, sentences);
        }
    }

    public synchronized void played(@Nullable Integer number, double position) {
        if (reply != null && (number == null || number == reply.number())) {
            reply.reached(position);
        }
    }

    public synchronized void answer(List<ChatInput.Outcome> results) {
        results.forEach(ChatInput.Outcome::result);
        for (ChatInput.Outcome result : results) {
            if (reply == null || !reply.answer(result)) {
                throw Refusal.invalid(
                        "results", "must each answer, once, a browser tool's call that the reply waits for");
            }
        }
    }

    /** Says an option of a card that is shown. */
    public void choose(String cardId, int index) {
        say(overheard.cards().stream()
                .filter(card -> card.id().equals(cardId))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("card", "must be the id of a card that is shown"))
                .choice(index)
                .orElseThrow(() -> Refusal.invalid("index", "must be that of one of the card's options, from 0")));
    }

    /** Ends it. A reply that is still playing is cut where our clock says. */
    public synchronized void close() {
        if (!closed) {
            stop("client", null, null);
            closed = true;
            dialogue.close();
            link.ifPresent(Link::close);
            overheard.stopMirroring();
        }
    }

    private void heard(Sound sound, boolean respond) {
        if (!unheeded) {
            party.tell(new TalkEvent.SpeechStopped());
            dialogue.requireRoom();
            activeAt = talks.clock().instant();
            dialogue.hear(sound, setup.choices().language(), respond ? takeTurn() : null);
        }
    }

    /** Ends the last reply for what the user has said, and gives the next. */
    private Reply takeTurn() {
        Reply last = reply;
        stop("input", null, null);
        activeAt = talks.clock().instant();
        connect(false);
        // A reply that was called off has looked at nothing.
        Picture unseen = picture == null && last != null && last.number() == 0 ? last.picture() : picture;
        picture = null;
        return next(new Reply.Cue(setup, activeAt.isBefore(pictureAt.plus(PICTURE_LIFE)) ? unseen : null, false, null));
    }

    private Reply next(Reply.Cue cue) {
        reply = new Reply(talks, party, cue, link);
        return reply;
    }

    private void stop(String by, @Nullable Double played, @Nullable Double sentences) {
        Reply last = reply;
        if (last != null) {
            last.interrupt(by, played, sentences).ifPresent(cut -> dialogue.keep(last, cut));
        }
    }

    private boolean isReplying() {
        return reply != null && reply.isUnderWay();
    }

    private void connect(boolean isNew) {
        if (link.isPresent() && !linked && !closed) {
            linked = true;
            link.get().keepOpen();
            if (isNew
                    && agent.manifest().json().at("/brain/orchestration/greet").asBoolean(false)) {
                dialogue.answer(next(new Reply.Cue(setup, null, true, null)), "");
            }
        }
    }

    private synchronized void tick() {
        Instant now = talks.clock().instant();
        if (isReplying()) {
            activeAt = now;
        }
        if (now.isAfter(openedAt.plus(talks.longest()))) {
            end(
                    ErrorCode.DURATION_LIMIT,
                    "A conversation socket lasts " + talks.longest().toSeconds() + " s.");
        } else if (now.isAfter(activeAt.plus(talks.longestIdle()))) {
            end(
                    ErrorCode.IDLE_TIMEOUT,
                    "Nobody has said anything for " + talks.longestIdle().toSeconds() + " s.");
        } else if (now.isAfter(openedAt.plus(SETTLING))) {
            connect(true);
        }
        speakIfQuiet();
    }

    private void end(ErrorCode code, String why) {
        if (!closed) {
            close();
            party.listener()
                    .ended(new Refusal(code, why + " To go on, open another and configure it with conversation_id."));
        }
    }

    private void speakIfQuiet() {
        if (!closed && !volunteered.isEmpty() && !isReplying() && !ears.isHearing()) {
            dialogue.answer(next(new Reply.Cue(setup, null, true, volunteered.removeFirst())), "");
        }
    }

    /** What an orchestration server says of its own accord waits until nobody has the word. */
    private final class Volunteer implements Mouthpiece {

        @Override
        public boolean say(Directions directions) {
            synchronized (Talk.this) {
                if (closed || volunteered.size() >= MOST_VOLUNTEERED) {
                    return false;
                }
                if (!directions.text().isEmpty() || directions.cards() != null) {
                    volunteered.add(directions);
                    speakIfQuiet();
                }
                return true;
            }
        }

        @Override
        public void stop() {
            synchronized (Talk.this) {
                volunteered.clear();
                Talk.this.stop("server", null, null);
            }
        }
    }
}
