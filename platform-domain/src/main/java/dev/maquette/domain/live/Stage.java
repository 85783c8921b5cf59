package dev.maquette.domain.live;

import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.speech.SpeechInput;
import dev.maquette.sound.LipSync;
import dev.maquette.sound.Sound;
import dev.maquette.sound.SoundException;
import dev.maquette.sound.Wav;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The controls of one agent, in the hands of a caller who was admitted to them. */
public final class Stage {
    static final Budget AUDIO = Budget.perMinute("seconds of live audio", 3600);

    private static final int LONGEST_CHUNK_SECONDS = 60;
    /** Keeps a message under the mebibyte at which many clients give up. */
    private static final int LONGEST_PIECE_SECONDS = 5;

    private static final int MOST_RACES = 20;

    private record Frame(double time, String viseme, double weight) {}

    private record Audio(
            String type, long seq, String format, double offset, double duration, List<Frame> visemes, String data) {}

    private final String agentId;
    private final LiveStore store;
    private final Function<SpeechInput, Sound> voice;
    private final LongConsumer chargeSeconds;

    Stage(String agentId, LiveStore store, Function<SpeechInput, Sound> voice, LongConsumer chargeSeconds) {
        this.agentId = agentId;
        this.store = store;
        this.voice = voice;
        this.chargeSeconds = chargeSeconds;
    }

    /** Merges a push into the state, or with {@code type: "reset"} puts all of it back. */
    public LiveState push(JsonNode push) {
        return push.path("type").asString("").equals("reset") ? reset() : push(StateChange.of(push));
    }

    public LiveState push(StateChange change) {
        return LiveState.parse(store.push(agentId, change));
    }

    /** Puts the state back to how it starts, and stops any audio. */
    public LiveState reset() {
        return LiveState.parse(store.pushAndSilence(agentId, StateChange.RESET));
    }

    /** Starts an audio sequence, which interrupts the last, and gives its number. */
    public long begin(StateChange change) {
        return store.begin(agentId, change).seq();
    }

    /** Turns the state to speaking and starts an audio sequence. The request's {@code text} is then said aloud. */
    public Narration speak(JsonNode request) {
        StateChange change = StateChange.within(request).orDoing(Doing.SPEAKING);
        Optional<List<SpeechInput>> sentences = Narration.script(agentId, Members.of(request));
        LiveStore.Begun begun = store.begin(agentId, change);
        return Narration.start(this, begun.seq(), LiveState.parse(begun.state()), sentences, voice);
    }

    /** Sends audio to the viewers, and gives its sequence. A chunk that names none starts one if none is open. */
    public long play(AudioChunk chunk) {
        byte[] bytes = chunk.bytes().array();
        Integer rate = chunk.rate();
        try {
            if (rate != null) {
                charge(bytes.length / 2.0 / rate);
                return append(chunk.seq(), rate, stream -> pieces(stream, bytes, rate));
            }
            Sound sound = Wav.read(bytes);
            charge(sound.seconds());
            return append(chunk.seq(), sound.rate(), stream -> pieces(stream, sound));
        } catch (SoundException e) {
            throw new Refusal(ErrorCode.INVALID_INPUT, String.valueOf(e.getMessage()));
        }
    }

    /** Sends a sound of our own making, or refuses with {@code CONFLICT} once its sequence was interrupted. */
    public void play(long seq, Sound sound) {
        append(seq, sound.rate(), stream -> pieces(stream, sound));
    }

    /** Tells viewers that a sequence, or the present one, has no more audio. */
    public long finish(@Nullable Long seq) {
        long meant = seq == null ? store.tape(agentId).seq() : seq;
        if (!end(meant, null) && seq != null) {
            throw stale(meant);
        }
        return meant;
    }

    boolean end(long seq, @Nullable ErrorCode failure) {
        ObjectNode done = Json.object().put("type", "audio-done").put("seq", seq);
        return store.finish(agentId, seq, (failure == null ? done : done.put("code", failure.name())).toString());
    }

    boolean isOpen(long seq) {
        LiveStore.Tape tape = store.tape(agentId);
        return tape.seq() == seq && tape.open();
    }

    void settle(long stateSeq) {
        store.settle(agentId, stateSeq);
    }

    private void charge(double seconds) {
        if (seconds > LONGEST_CHUNK_SECONDS) {
            throw new Refusal(
                    ErrorCode.PAYLOAD_TOO_LARGE,
                    "A chunk of audio may last at most " + LONGEST_CHUNK_SECONDS + " s. Send it in parts.");
        }
        chargeSeconds.accept((long) seconds);
    }

    /** The analyser's state travels through the store, as the next chunk may reach another replica. */
    private long append(@Nullable Long seq, int rate, Function<LipSync, List<LipSync.Piece>> analyse) {
        for (int race = 0; race < MOST_RACES; race++) {
            LiveStore.Tape tape = store.tape(agentId);
            if (seq != null && (tape.seq() != seq || !tape.open())) {
                throw stale(seq);
            }
            if (!tape.open()) {
                begin(StateChange.NONE);
                continue;
            }
            LipSync stream = tape.lipSync().isEmpty()
                    ? new LipSync(rate)
                    : LipSync.restore(Base64.getDecoder().decode(tape.lipSync()));
            List<String> messages = analyse.apply(stream).stream()
                    .filter(piece -> piece.sound().samples().length > 0)
                    .map(piece -> message(tape.seq(), piece))
                    .toList();
            if (store.append(agentId, tape, Base64.getEncoder().encodeToString(stream.save()), messages)) {
                return tape.seq();
            }
        }
        throw new Refusal(
                ErrorCode.CONFLICT, "Chunks of audio are racing each other. Send each when the last was answered.");
    }

    private static List<LipSync.Piece> pieces(LipSync stream, byte[] pcm16, int rate) {
        List<LipSync.Piece> pieces = new ArrayList<>();
        int step = 2 * rate * LONGEST_PIECE_SECONDS;
        for (int start = 0; start < pcm16.length; start += step) {
            pieces.add(stream.push(Arrays.copyOfRange(pcm16, start, Math.min(pcm16.length, start + step)), rate));
        }
        return pieces;
    }

    private static List<LipSync.Piece> pieces(LipSync stream, Sound sound) {
        List<LipSync.Piece> pieces = new ArrayList<>();
        for (int start = 0; start < sound.seconds(); start += LONGEST_PIECE_SECONDS) {
            pieces.add(stream.push(sound.slice(start, start + LONGEST_PIECE_SECONDS)));
        }
        return pieces;
    }

    private static String message(long seq, LipSync.Piece piece) {
        List<Frame> frames = piece.visemes().stream()
                .map(frame -> new Frame(frame.time(), frame.viseme().toString(), frame.weight()))
                .toList();
        String data = Base64.getEncoder().encodeToString(Wav.write(piece.sound()));
        return Json.write(
                new Audio("audio", seq, "wav", piece.offset(), piece.sound().seconds(), frames, data));
    }

    private static Refusal stale(long seq) {
        return new Refusal(
                ErrorCode.CONFLICT,
                "Audio sequence " + seq + " was interrupted or has ended. Start a new one with speak.");
    }
}
