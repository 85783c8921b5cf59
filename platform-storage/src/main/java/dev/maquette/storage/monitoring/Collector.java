package dev.maquette.storage.monitoring;

import dev.maquette.domain.settings.Settings;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The operator's receiver of traces, which speaks OTLP over HTTP. */
public record Collector(URI tracesUrl, Map<String, String> headers) {
    private static final String PATH = "/v1/traces";

    /** Reads the settings, whose forms are those of OpenTelemetry's own variables. */
    public static Optional<Collector> from(Settings settings) {
        return settings.url("OTLP_ENDPOINT", "http", "https").map(url -> {
            if (url.getRawUserInfo() != null || url.getRawQuery() != null || url.getRawFragment() != null) {
                throw Settings.invalid(
                        "OTLP_ENDPOINT",
                        "must be a plain address, such as http://collector:4318. Put credentials in"
                                + " MAQUETTE_OTLP_HEADERS.");
            }
            String base = url.toString().replaceAll("/+$", "");
            return new Collector(URI.create(base.endsWith(PATH) ? base : base + PATH), headers(settings));
        });
    }

    private static Map<String, String> headers(Settings settings) {
        Map<String, String> headers = new HashMap<>();
        for (String pair : settings.optional("OTLP_HEADERS").orElse("").split(",", -1)) {
            if (pair.isBlank()) {
                continue;
            }
            String[] parts = pair.split("=", 2);
            String value = parts.length == 2 ? Scrubber.decoded(parts[1].strip()) : "";
            if (!parts[0].strip().matches("[\\w-]+") || !value.matches("[ -~]+")) {
                throw Settings.invalid("OTLP_HEADERS", "must be name=value pairs in ASCII, separated by commas.");
            }
            headers.put(parts[0].strip(), value);
        }
        return headers;
    }

    @Override
    public String toString() {
        return tracesUrl.toString();
    }
}
