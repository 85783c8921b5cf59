package dev.maquette.domain.provider;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** A kind of outside service. Its name starts its settings, as in {@code MAQUETTE_OPENAI_API_KEY}. */
public enum Provider {
    ANTHROPIC("https://api.anthropic.com"),
    /** OpenAI, or any server that speaks its API. */
    OPENAI("https://api.openai.com/v1"),
    ELEVENLABS("https://api.elevenlabs.io");

    private final String home;

    Provider(String home) {
        this.home = home;
    }

    public String home() {
        return home;
    }

    /** Gives a base URL in the form of {@link #home}, whether or not it was pasted with its version. */
    String baseUrl(String given) {
        String url = given.replaceAll("/+$", "");
        if (this != OPENAI) {
            return url.replaceFirst("/v1$", "");
        }
        return url.matches("(?i)https?://[^/]+")
                ? url + "/v1"
                : url.replaceFirst("/(chat/completions|audio/transcriptions)$", "");
    }

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
