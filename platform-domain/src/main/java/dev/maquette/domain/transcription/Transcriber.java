package dev.maquette.domain.transcription;

import dev.maquette.domain.provider.Connection;
import org.jspecify.annotations.Nullable;

/** OpenAI's transcription API, as Whisper servers offer it too. */
public interface Transcriber {

    /**
     * Gives the words of a WAV file. It runs on a virtual thread, which is interrupted to cancel it.
     *
     * @param language an ISO 639 code; absent for the model to find out
     * @throws ProviderFailure when the provider refuses or fails
     */
    String transcribe(Connection connection, String model, @Nullable String language, byte[] wav);
}
