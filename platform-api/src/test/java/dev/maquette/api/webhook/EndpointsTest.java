package dev.maquette.api.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.WebhookReceiver;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EndpointsTest {
    private static final String HOOKS = "/api/webhooks";

    private final Client owner = Client.register();
    private final String url = WebhookReceiver.unheeded();

    @Test
    void theSecretIsShownOnceAndStoredSealed() {
        Answer made = owner.post(HOOKS, Map.of("url", " " + url + "\n", "description", "Game"))
                .expect(201);
        String secret = made.text("/secret");

        assertThat(Base64.getDecoder().decode(secret.substring("whsec_".length())))
                .hasSize(32);
        assertThat(made.text("/url") + made.text("/enabled") + made.text("/revision"))
                .isEqualTo(url + "true0");
        assertThat(made.json().get("events").toString()).contains("avatar.ready", "avatar.failed", "job.ended");
        assertThat(owner.get(HOOKS).body()
                        + owner.get(HOOKS + "/" + made.text("/id")).body())
                .contains("Game")
                .doesNotContain("whsec_");
        assertThat(TestServer.get()
                        .owner()
                        .sql("select encode(sealed_secret, 'escape') from webhook where id = ?")
                        .param(made.text("/id"))
                        .query(String.class)
                        .single())
                .doesNotContain("whsec_");
    }

    @Test
    void aChangeTouchesOnlyItsFieldsAndHonoursTheEtag() {
        String path = HOOKS + "/"
                + owner.post(HOOKS, Map.of("url", url, "events", List.of("job.ended")))
                        .text("/id");

        Answer off = owner.with("If-Match", "\"0\"")
                .patch(path, Map.of("enabled", false))
                .expect(200);
        owner.with("If-Match", "\"0\"").delete(path).refused(412, "PRECONDITION_FAILED");

        assertThat(off.json().get("events")).hasToString("[\"job.ended\"]");
        assertThat(off.text("/disabled_reason")).contains("admin");
        assertThat(owner.patch(path, Map.of("description", "Still off")).text("/enabled"))
                .isEqualTo("false");
        assertThat(owner.patch(path, Map.of("enabled", true))
                        .json()
                        .get("disabled_reason")
                        .isNull())
                .isTrue();
        owner.member("editor").get(path).refused(403, "FORBIDDEN");
        owner.member("admin").delete(path).expect(200);
        owner.get(path).refused(404, "NOT_FOUND");
    }

    @Test
    void badInputNamesItsField() {
        for (String bad : List.of(
                "",
                "example.com",
                "ftp://127.0.0.1/",
                "http://a:b@127.0.0.1/",
                "http://127.0.0.1:99999/",
                "http:// /",
                url + "x".repeat(2000))) {
            owner.post(HOOKS, Map.of("url", bad)).invalid("url");
        }
        owner.post(HOOKS, Map.of()).invalid("url");
        owner.post(HOOKS, Map.of("url", url, "events", List.of())).invalid("events");
        assertThat(owner.post(HOOKS, Map.of("url", url, "events", List.of("avatar.eaten")))
                        .invalid("events[0]")
                        .body())
                .contains("avatar.ready");
        assertThat(owner.get(HOOKS).text("/total")).isEqualTo("0");

        String path = HOOKS + "/" + owner.post(HOOKS, Map.of("url", url)).text("/id");
        owner.post(path + "/secret", Map.of("overlap_seconds", -1)).invalid("overlap_seconds");
        owner.post(path + "/recover", Map.of()).invalid("since");
        owner.post(path + "/recover", Map.of("since", "+999999-01-01T00:00:00Z"))
                .invalid("since");
        owner.get(path + "/deliveries?status=lost").invalid("status");
        owner.get(path + "/deliveries?cursor=x").invalid("cursor");
    }

    @Test
    void aWorkspaceHoldsTwentyEvenInARace() {
        IntStream.range(0, 18)
                .forEach(index -> owner.post(HOOKS, Map.of("url", url)).expect(201));

        assertThat(AtOnce.send(4, index -> owner.post(HOOKS, Map.of("url", url))))
                .extracting(Answer::status)
                .containsExactlyInAnyOrder(201, 201, 403, 403);
    }
}
