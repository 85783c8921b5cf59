package dev.maquette.domain.provider;

import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.settings.Settings;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * How to reach a provider.
 *
 * @param key absent for a server that needs none
 * @param model the workspace's choice for agents that name none
 * @param operatorsUrl whether the address is the operator's, and so may be a private one
 */
public record Connection(
        Provider provider,
        String baseUrl,
        @Nullable String key,
        @Nullable String model,
        boolean operatorPays,
        boolean operatorsUrl) {

    static final String KEY_FORM = "[!-~]{1,1000}";

    /** Reads the operator's settings for a provider, which may be none. */
    public static Connection ofOperator(Settings settings, Provider provider) {
        return ofOperator(settings, provider, provider.name());
    }

    /** Reads settings whose names start otherwise, for a second server with a provider's API. */
    public static Connection ofOperator(Settings settings, Provider provider, String prefix) {
        String key = settings.optional(prefix + "_API_KEY").orElse(null);
        if (key != null && !key.matches(KEY_FORM)) {
            throw Settings.invalid(prefix + "_API_KEY", "must be ASCII, without spaces.");
        }
        String url = settings.url(prefix + "_BASE_URL", "http", "https")
                .map(given -> provider.baseUrl(given.toString()))
                .orElse(provider.home());
        return new Connection(provider, url, key, null, true, true);
    }

    /** Tells whether there is enough to make a call. Ollama and its like need an address and no key. */
    public boolean isSetUp() {
        return key != null || (provider == Provider.OPENAI && !baseUrl.equals(provider.home()));
    }

    /** Gives the header with the key, as the provider wants it. */
    public Map<String, String> credentials() {
        return key == null
                ? Map.of()
                : switch (provider) {
                    case ANTHROPIC -> Map.of("x-api-key", key);
                    case OPENAI -> Map.of("Authorization", "Bearer " + key);
                    case ELEVENLABS -> Map.of("xi-api-key", key);
                };
    }

    /** Makes a POST of JSON to a path under the base URL. */
    public Fetcher.Request post(String path, Map<String, String> headers, JsonNode body) {
        Map<String, String> all = new HashMap<>(headers);
        all.putAll(credentials());
        return new Fetcher.Request(baseUrl + path, all, body.toString(), operatorsUrl);
    }

    @Override
    public String toString() {
        return provider + (operatorPays ? " (the instance's)" : " (the workspace's)");
    }
}
