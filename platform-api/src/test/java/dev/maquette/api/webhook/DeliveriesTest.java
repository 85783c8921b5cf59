package dev.maquette.api.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.standardwebhooks.Webhook;
import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Inbox;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.WebhookReceiver;
import dev.maquette.domain.job.Dispatcher;
import dev.maquette.domain.job.JobKind;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.domain.webhook.Signatures;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class DeliveriesTest {
    /** Keeps a delivery waiting until the test hurries it. */
    private static final Map<String, String> MUCH_LATER = Map.of("Retry-After", "3600");

    private final JdbcClient sql = TestServer.get().owner();
    private final String email = Client.newEmail();
    private final Client owner = Client.anonymous().register(email);
    private final WebhookReceiver receiver = new WebhookReceiver();
    private String hook;
    private String secret;

    @Test
    void theOfficialLibraryAcceptsEitherSecretAndNoOtherBody() throws Exception {
        List<String> secrets = List.of(Signatures.newSecret(), Signatures.newSecret());
        String body = "{\"name\":\"Zoë 第一\"}";
        Map<String, List<String>> headers = new HashMap<>();
        Signatures.post(receiver.url(), "msg_1", Instant.now(), body, secrets)
                .headers()
                .forEach((name, value) -> headers.put(name, List.of(value)));

        for (String each : secrets) {
            new Webhook(each).verify(body, headers);
            assertThatThrownBy(() -> new Webhook(each).verify(body + " ", headers))
                    .hasMessageContaining("signature");
        }
    }

    @Test
    void anUploadTellsOfItsEndWhicheverItIs() throws Exception {
        subscribe("avatar.ready", "avatar.failed");
        WebhookReceiver neighbour = new WebhookReceiver();
        Client other = Client.register();
        String theirs =
                other.post("/api/webhooks", Map.of("url", neighbour.url())).text("/id");

        String avatar = Models.ready(owner, Models.square(), "name", "Zoë \"第一\"");
        WebhookReceiver.Post ready = receiver.next();
        Answer bad = Models.upload(owner, Models.cyclic());
        JsonNode failed = receiver.next().json();

        assertSignedBy(ready, secret);
        assertThat(ready.header("content-type")).isEqualTo("application/json");
        assertThat(ready.header("webhook-id")).matches("msg_[\\w-]{12}");
        assertThat(ready.json().get("type").asString()).isEqualTo("avatar.ready");
        assertThat(Instant.parse(ready.json().get("timestamp").asString())).isAfter(Instant.EPOCH);
        JsonNode now = owner.get(avatar).json();
        for (String field : List.of("id", "name", "slug", "status", "version", "size_bytes", "checksum_sha256")) {
            assertThat(ready.json().get("data").get(field)).as(field).isEqualTo(now.get(field));
        }
        assertThat(failed.get("type").asString()).isEqualTo("avatar.failed");
        assertThat(failed.at("/data/failure")).isEqualTo(bad.json().get("failure"));
        assertThat(log()).as("it did not ask for job.ended").hasSize(2);
        assertThat(other.get("/api/webhooks/" + theirs + "/deliveries").json().get("deliveries"))
                .isEmpty();
    }

    @Test
    void aJobTellsOfItsEndUnlessAStrangerAskedOrItWasRolledBack() {
        String avatar = Models.ready(owner, Models.square(), "visibility", "public");
        subscribe("job.ended");
        Client.anonymous().get(avatar + "/render.png?size=33").expect(200);
        String workspace = owner.workspaceId();
        assertThatThrownBy(() -> TestServer.get().bean(Transactions.class).run(workspace, () -> {
                    TestServer.get().bean(Dispatcher.class).recordDone(JobKind.RENDER, Map.of(), Map.of());
                    throw new IllegalStateException("Undone");
                }))
                .hasMessage("Undone");
        assertThat(log()).isEmpty();

        String job =
                owner.post(avatar + "/renders", Map.of("size", 32)).expect(202).text("/id");
        JsonNode drawn = receiver.next().json().get("data");
        String impossible = owner.post(avatar + "/renders", Map.of("size", 32, "clip", "none such"))
                .expect(202)
                .text("/id");
        JsonNode refused = receiver.next().json().get("data");

        assertThat(List.of(
                        drawn.get("id").asString(),
                        drawn.get("kind").asString(),
                        drawn.get("status").asString(),
                        drawn.at("/result/width").asString()))
                .containsExactly(job, "render", "succeeded", "32");
        assertThat(refused.get("error"))
                .isEqualTo(owner.get("/api/jobs/" + impossible).json().get("error"));
        assertThat(refused.get("status").asString()).isEqualTo("failed");
    }

    @Test
    void aFailureIsLoggedAndTriedAgainUnderTheSameId() throws Exception {
        subscribe("job.ended");
        receiver.answer(503, "Busy\0" + "x".repeat(100_000), MUCH_LATER);
        String delivery = raise();
        JsonNode waiting = attempted(delivery, 1);

        assertThat(waiting.get("status").asString()).isEqualTo("pending");
        assertThat(waiting.at("/attempts/0/response_body").asString())
                .startsWith("Busy x")
                .hasSize(1000);
        assertThat(pause(waiting)).isGreaterThanOrEqualTo(Duration.ofHours(1));
        receiver.answer(200, "y".repeat(2 << 20), Map.of());
        JsonNode done = hurried(delivery, 2);

        assertThat(done.get("status").asString()).isEqualTo("succeeded");
        assertThat(done.get("attempts").findValuesAsString("response_status")).containsExactly("503", "200");
        WebhookReceiver.Post first = receiver.next();
        WebhookReceiver.Post second = receiver.next();
        assertSignedBy(second, secret);
        assertThat(second.body() + second.header("webhook-id")).isEqualTo(first.body() + first.header("webhook-id"));

        assertThat(owner.post(hook + "/deliveries/" + delivery + "/redeliver", null)
                        .expect(202)
                        .text("/id"))
                .isNotEqualTo(delivery);
        WebhookReceiver.Post third = receiver.next();
        assertThat(third.body() + third.header("webhook-id")).isEqualTo(first.body() + first.header("webhook-id"));
        Answer page = owner.get(hook + "/deliveries?limit=1");
        assertThat(owner.get(hook + "/deliveries?status=succeeded&cursor=" + page.text("/cursor"))
                        .text("/deliveries/0/id"))
                .isEqualTo(delivery);
    }

    @Test
    void threeDaysOfFailureDisableTheEndpointAndRecoveryCatchesUp() {
        subscribe("job.ended");
        receiver.answer(500, "Down", MUCH_LATER);
        String delivery = raise();
        List<Duration> pauses = new ArrayList<>();
        JsonNode state = attempted(delivery, 1);
        while (state.get("status").asString().equals("pending")) {
            pauses.add(pause(state));
            state = hurried(delivery, pauses.size() + 1);
        }

        assertThat(pauses).hasSize(9);
        assertThat(pauses.subList(2, 9)).isSorted();
        assertThat(pauses.stream().reduce(Duration.ZERO, Duration::plus).toHours())
                .isBetween(75L, 90L);
        assertThat(owner.get(hook).text("/disabled_reason")).contains("three days");
        Awaitility.await()
                .atMost(Duration.ofSeconds(90))
                .until(() -> new Inbox(email).messages().size() == 1);
        Map<String, String> since = Map.of("since", "2000-01-01T00:00:00Z");
        owner.post(hook + "/recover", since).refused(409, "CONFLICT");

        receiver.answer(200, "Back", Map.of());
        owner.patch(hook, Map.of("enabled", true)).expect(200);
        assertThat(owner.post(hook + "/recover", since).text("/queued")).isEqualTo("1");
        assertThat(owner.post(hook + "/recover", since).text("/queued")).isEqualTo("0");
        assertThat(attempted(log().get(0).get("id").asString(), 1).get("status").asString())
                .isEqualTo("succeeded");
    }

    @Test
    void goneDisablesAtOnceAndNothingMoreIsSent() {
        subscribe("job.ended");
        receiver.answer(429, "Later", MUCH_LATER);
        String waiting = raise();
        attempted(waiting, 1);
        receiver.answer(410, "Gone", Map.of());

        attempted(raise(), 1);

        assertThat(owner.get(hook).text("/disabled_reason")).contains("410");
        assertThat(owner.get("/api/workspaces/" + owner.workspaceId() + "/audit?actor=system")
                        .text("/events/0/action"))
                .isEqualTo("webhook.disabled");
        assertThat(hurried(waiting, 2).at("/attempts/1/error").asString()).contains("disabled");
        raise();
        assertThat(log()).hasSize(2);
    }

    @Test
    void aRotatedSecretSignsBesideTheNewOneForItsOverlap() throws Exception {
        subscribe("job.ended");
        String second =
                owner.post(hook + "/secret", Map.of("overlap_seconds", 600)).text("/secret");
        assertSignedBy(tested(), second, secret);

        TestServer.CLOCK.advance(Duration.ofSeconds(601));
        assertSignedBy(tested(), second);

        String third =
                owner.post(hook + "/secret", Map.of("overlap_seconds", 0)).text("/secret");
        assertSignedBy(tested(), third);
    }

    @Test
    void neitherARedirectNorAPrivateNameIsFollowed() {
        subscribe("job.ended");
        WebhookReceiver elsewhere = new WebhookReceiver();
        receiver.answer(307, "Moved", Map.of("Location", elsewhere.url()));
        JsonNode redirected = attempted(owner.post(hook + "/test", null).text("/id"), 1);
        // The test server may reach 127.0.0.1 by that name only.
        owner.patch(hook, Map.of("url", elsewhere.url().replace("127.0.0.1", "localhost")))
                .expect(200);
        JsonNode guarded = attempted(owner.post(hook + "/test", null).text("/id"), 1);

        assertThat(redirected.get("status").asString() + redirected.at("/attempts/0/response_status"))
                .isEqualTo("failed307");
        assertThat(guarded.at("/attempts/0/error").asString()).contains("not a public address");
        assertThat(elsewhere.hasMore()).isFalse();
        assertThat(owner.get(hook).text("/enabled"))
                .as("a failed test disables nothing")
                .isEqualTo("true");
    }

    private void subscribe(String... events) {
        Answer made = owner.post("/api/webhooks", Map.of("url", receiver.url(), "events", events))
                .expect(201);
        hook = "/api/webhooks/" + made.text("/id");
        secret = made.text("/secret");
    }

    /** Ends a job, and gives the newest delivery's id. */
    private String raise() {
        TestServer.get()
                .bean(Transactions.class)
                .run(
                        owner.workspaceId(),
                        () -> TestServer.get().bean(Dispatcher.class).recordDone(JobKind.RENDER, Map.of(), Map.of()));
        return log().get(0).get("id").asString();
    }

    private WebhookReceiver.Post tested() {
        owner.post(hook + "/test", null).expect(202);
        return receiver.next();
    }

    private JsonNode log() {
        return owner.get(hook + "/deliveries").expect(200).json().get("deliveries");
    }

    private JsonNode attempted(String delivery, int attempts) {
        return patiently()
                .until(
                        () -> owner.get(hook + "/deliveries/" + delivery).json(),
                        state -> state.get("attempts").size() >= attempts);
    }

    /** The queue goes by the real clock, so its row is moved. */
    private JsonNode hurried(String delivery, int attempts) {
        patiently()
                .until(() -> sql.sql(
                                        "update queue_io set execution_time = now() - interval '1 minute' where task_instance = ? and not picked and execution_time > now()")
                                .param(delivery)
                                .update()
                        == 1);
        sql.sql("notify maquette_jobs, 'test queue_io'").update();
        return attempted(delivery, attempts);
    }

    private static ConditionFactory patiently() {
        return Awaitility.await().atMost(Duration.ofSeconds(90)).pollInterval(Duration.ofMillis(20));
    }

    private static Duration pause(JsonNode delivery) {
        JsonNode last = delivery.get("attempts").get(delivery.get("attempts").size() - 1);
        return Duration.between(
                Instant.parse(last.get("at").asString()),
                Instant.parse(delivery.get("next_attempt_at").asString()));
    }

    /** The library's own check would refuse the test server's clock, which runs ahead. */
    private static void assertSignedBy(WebhookReceiver.Post post, String... secrets) throws Exception {
        List<String> expected = new ArrayList<>();
        long time = Long.parseLong(post.header("webhook-timestamp"));
        for (String each : secrets) {
            expected.add(new Webhook(each).sign(post.header("webhook-id"), time, post.body()));
        }
        assertThat(post.header("webhook-signature")).isEqualTo(String.join(" ", expected));
        assertThat(TestServer.CLOCK.instant().getEpochSecond() - time).isBetween(0L, 300L);
    }
}
