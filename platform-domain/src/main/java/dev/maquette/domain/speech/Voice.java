package dev.maquette.domain.speech;

import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.Provider;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One way to turn text into sound. */
public interface Voice {
    /** Gives the name by which requests and manifests ask for it. */
    String name();

    /** Gives the service behind it, or nothing for a program of this machine. */
    Optional<Provider> provider();

    /** Tells whether this machine has what it needs, other than a connection. */
    default boolean isInstalled() {
        return true;
    }

    /**
     * Speaks, with the connection of {@link #provider} if there is one.
     *
     * @throws ProviderFailure when that fails
     */
    Audio speak(@Nullable Connection connection, Utterance utterance);

    /**
     * What to say. The voice and the model are the provider's defaults unless given.
     *
     * @param wav whether the answer must be a WAV file, whose samples can be read without a codec
     */
    record Utterance(
            String text, @Nullable String voice, @Nullable String model, double speed, boolean wav) {}

    /** A sound file. */
    record Audio(String contentType, byte[] bytes) {}
}
