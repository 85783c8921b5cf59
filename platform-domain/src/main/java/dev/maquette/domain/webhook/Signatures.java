package dev.maquette.domain.webhook;

import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.secret.SecretKeys;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The symmetric scheme of the Standard Webhooks specification. */
public final class Signatures {
    private static final String SECRET_START = "whsec_";
    private static final SecureRandom RANDOM = new SecureRandom();

    private Signatures() {}

    public static String newSecret() {
        byte[] key = new byte[32];
        RANDOM.nextBytes(key);
        return SECRET_START + Base64.getEncoder().encodeToString(key);
    }

    /** Gives a POST with one signature for each secret, so that a receiver who knows any of them can check it. */
    public static Fetcher.Request post(String url, String id, Instant now, String body, List<String> secrets) {
        String time = Long.toString(now.getEpochSecond());
        String signatures = secrets.stream()
                .map(secret -> Base64.getDecoder().decode(secret.substring(SECRET_START.length())))
                .map(key ->
                        "v1," + Base64.getEncoder().encodeToString(SecretKeys.hmac(key, id + "." + time + "." + body)))
                .collect(Collectors.joining(" "));
        return new Fetcher.Request(
                url, Map.of("webhook-id", id, "webhook-timestamp", time, "webhook-signature", signatures), body, false);
    }

    /** Gives the body that the specification recommends. */
    public static ObjectNode payload(String type, Instant occurredAt, JsonNode data) {
        return Json.object()
                .put("type", type)
                .put("timestamp", occurredAt.toString())
                .set("data", data);
    }
}
