package dev.maquette.domain.speech;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.blob.Content;
import dev.maquette.domain.job.Job;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.render.Renders;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.protocol.SpokenRender;
import dev.maquette.sound.Sound;
import dev.maquette.sound.Wav;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.stereotype.Service;

/** Starts the renders in which an avatar speaks. Their parameters come from {@link SpokenRender}. */
@Service
public class SpokenRenders {
    /** About a minute of speech. */
    private static final int MOST_CHARACTERS = 1000;

    private final Renders renders;
    private final Speech speech;
    private final Blobs blobs;

    SpokenRenders(Renders renders, Speech speech, Blobs blobs) {
        this.renders = renders;
        this.speech = speech;
        this.blobs = blobs;
    }

    /** Speaks a sound file. Only a WAV file's header is read here; the engine decodes it. */
    public Job start(Caller caller, String avatarId, RenderParameters parameters, byte[] audio, Wait wait) {
        SpokenRender.checkSize(audio.length);
        return start(caller, avatarId, parameters, () -> audio, wait);
    }

    /** Speaks a text. The voice is asked only once everything else is known to be in order. */
    public Job start(Caller caller, String avatarId, RenderParameters parameters, SpeechInput words, Wait wait) {
        Inputs.check(words);
        if (words.text().codePointCount(0, words.text().length()) > MOST_CHARACTERS) {
            throw Refusal.invalid("text", "must have at most " + MOST_CHARACTERS + " characters");
        }
        return start(caller, avatarId, parameters, () -> Wav.write(say(caller, words)), wait);
    }

    private Job start(Caller caller, String avatarId, RenderParameters parameters, Supplier<byte[]> sound, Wait wait) {
        String workspaceId = caller.require(Scope.AVATARS_READ);
        Supplier<BlobId> stored = () -> {
            byte[] file = sound.get();
            Wav.seconds(file).ifPresent(seconds -> SpokenRender.timeline(parameters, seconds));
            return new BlobId(workspaceId, blobs.store(workspaceId, Content.of(file)));
        };
        return renders.start(caller, avatarId, parameters, stored, wait);
    }

    /** A voice sounds best with the whole text, so it is cut only where it must be. */
    private Sound say(Caller caller, SpeechInput words) {
        String text = words.text();
        return (text.length() <= Speech.MOST_CHARACTERS ? List.of(text) : Sentences.of(text))
                .stream()
                        .map(part -> new SpeechInput(
                                part, words.agentId(), words.provider(), words.voice(), words.model(), words.speed()))
                        .map(part -> speech.sound(caller, part, null))
                        .reduce(Sound::then)
                        .orElseThrow(() -> Refusal.invalid("text", "has no words"));
    }
}
