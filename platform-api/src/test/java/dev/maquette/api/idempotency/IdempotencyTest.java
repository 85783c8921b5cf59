package dev.maquette.api.idempotency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.idempotency.IdempotentRequests;
import dev.maquette.domain.request.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class IdempotencyTest {
    private static final String KEYS = "/api/api-keys";
    private static final Map<String, Object> KEY = Map.of("name", "CI", "scopes", List.of("profile"));

    private final Client owner = Client.register();
    private final Client retrying = owner.with("Idempotency-Key", "first");

    @Test
    void repeatsEvenAtOnceGetTheFirstAnswer() {
        List<Answer> answers = AtOnce.send(5, index -> retrying.post(KEYS, KEY).expect(201));

        assertThat(answers)
                .extracting(Answer::body)
                .containsOnly(answers.getFirst().body());
        assertThat(answers)
                .filteredOn(answer -> "true".equals(answer.header("Idempotent-Replayed")))
                .hasSize(4);
        assertThat(owner.get(KEYS).text("/total")).isEqualTo("1");
    }

    @Test
    void aKeptAnswerHoldsNoSecretInClear() {
        String secret = retrying.post(KEYS, KEY).text("/key");

        List<String> stored = TestServer.get()
                .owner()
                .sql("select encode(response, 'escape') from idempotent_request where response is not null")
                .query(String.class)
                .list();

        assertThat(stored).isNotEmpty().noneMatch(row -> row.contains(secret) || row.contains("status"));
    }

    @Test
    void aKeyIsForOneRequestOfOneCallerForOneDay() {
        String first = retrying.post(KEYS, KEY).text("/id");

        retrying.post(KEYS, Map.of("name", "Other", "scopes", List.of("profile")))
                .refused(422, "IDEMPOTENCY_KEY_REUSED");
        retrying.post("/api/workspaces", KEY).refused(422, "IDEMPOTENCY_KEY_REUSED");
        assertThat(owner.member("admin")
                        .with("Idempotency-Key", "first")
                        .post(KEYS, KEY)
                        .text("/id"))
                .isNotEqualTo(first);

        TestServer.CLOCK.advance(Duration.ofHours(23));
        assertThat(retrying.post(KEYS, KEY).text("/id")).isEqualTo(first);
        TestServer.CLOCK.advance(Duration.ofHours(1));
        assertThat(retrying.post(KEYS, KEY).text("/id")).isNotEqualTo(first);
    }

    @Test
    void aRefusedRequestLeavesItsKeyFree() {
        retrying.post(KEYS, Map.of("name", "CI")).invalid("scopes");
        retrying.post(KEYS, KEY).expect(201);
        owner.with("Idempotency-Key", "k".repeat(256)).post(KEYS, KEY).invalid("Idempotency-Key");
    }

    @Test
    void aRepeatedRegistrationStillSignsIn() {
        Client stranger = Client.anonymous().with("Idempotency-Key", "sign-up");
        String email = Client.newEmail();

        assertThat(stranger.register(email).userId())
                .isEqualTo(stranger.register(email).userId());
    }

    @Test
    void aRepeatedUploadMakesOneAvatarWhateverItsBoundary() {
        Answer first = Models.upload(retrying, Models.square(), "name", "Once").expect(201);

        Answer second = Models.upload(retrying, Models.square(), "name", "Once").expect(201);

        assertThat(second.body()).isEqualTo(first.body());
        assertThat(second.header("ETag")).isNotNull().isEqualTo(first.header("ETag"));
        assertThat(first.text("/checksum_sha256")).isEqualTo(Models.sha256(Models.square()));
        Models.upload(retrying, Models.square(0x2233ccff), "name", "Once").refused(422, "IDEMPOTENCY_KEY_REUSED");
        Models.upload(retrying, Models.square(), "name", "Twice").refused(422, "IDEMPOTENCY_KEY_REUSED");
        assertThat(owner.get("/api/usage").text("/avatars/used")).isEqualTo("1");
    }

    @Test
    void anErrorThatCameAfterTheCreationMakesNoTwin() {
        Answer first = Models.upload(retrying, Models.restricted(), "visibility", "public")
                .refused(409, "LICENSE_RESTRICTED");

        assertThat(Models.upload(retrying, Models.restricted(), "visibility", "public")
                        .body())
                .isEqualTo(first.body());
        assertThat(owner.get("/api/usage").text("/avatars/used")).isEqualTo("1");
    }

    @Test
    void aLostAnswerThatHeldASecretIsNamedAndMakesNoTwin() {
        String made = retrying.post(KEYS, KEY).text("/id");
        loseTheAnswer(made);
        TestServer.CLOCK.advance(Duration.ofHours(1));

        retrying.post(KEYS, Map.of("name", "Other", "scopes", List.of("profile")))
                .refused(422, "IDEMPOTENCY_KEY_REUSED");
        Answer refused = retrying.post(KEYS, KEY).refused(409, "CONFLICT");
        assertThat(refused.text("/error")).contains(made);
        assertThat(refused.header("Retry-After")).isNull();
        assertThat(owner.get(KEYS).text("/total")).isEqualTo("1");
    }

    @Test
    void anyOtherLostAnswerIsMadeAgainFromItsResource() {
        String avatar = recovered(client -> Models.upload(client, Models.square()));
        String agent = recovered(client -> client.post("/api/agents", Map.of("name", "Aria")));
        recovered(client -> client.post("/api/agent-memory", Map.of("agent_id", agent, "content", "Likes tea")));
        recovered(client -> client.post("/api/widgets", Map.of("avatar_id", avatar, "type", "turntable")));
        recovered(client -> client.post("/api/avatars/" + avatar + "/optimize?wait=120", Map.of()));
        recovered(client -> client.post("/api/workspaces", Map.of("name", "Second")));

        assertThat(owner.get("/api/usage").text("/avatars/used")).isEqualTo("2");
        assertThat(owner.get("/api/agents").text("/total")).isEqualTo("1");
    }

    private String recovered(Function<Client, Answer> request) {
        Client client = owner.with("Idempotency-Key", UUID.randomUUID().toString());
        Answer first = request.apply(client);
        loseTheAnswer(first.text("/id"));

        Answer second = request.apply(client).expect(first.status());
        assertThat(second.text("/id")).isEqualTo(first.text("/id"));
        assertThat(second.json().propertyNames()).isEqualTo(first.json().propertyNames());
        assertThat(second.header("ETag")).isEqualTo(first.header("ETag"));
        assertThat(request.apply(client).body()).isEqualTo(second.body());
        return first.text("/id");
    }

    /** Leaves what a server does when it dies between its commit and its answer. */
    private static void loseTheAnswer(String createdId) {
        assertThat(TestServer.get()
                        .owner()
                        .sql("update idempotent_request set response = null, held_until = now() where created_id = ?")
                        .param(createdId)
                        .update())
                .isOne();
    }

    @Test
    void aRepeatTakesOverFromASilentServerWhichThenChangesNothing() {
        IdempotentRequests requests = TestServer.get().bean(IdempotentRequests.class);
        Caller caller = Caller.anonymous(Client.newEmail());
        IdempotentRequests.First silent = (IdempotentRequests.First) requests.claim(caller, "key", "request");
        silent.over().countDown();
        TestServer.get()
                .owner()
                .sql("update idempotent_request set held_until = now() where attempt = ?")
                .param(silent.attempt())
                .update();

        CompletableFuture.runAsync(() -> requests.finish(
                        (IdempotentRequests.First) requests.claim(caller, "key", "request"), true, new byte[] {2}))
                .join();
        assertThatThrownBy(() -> requests.noteChange("twin")).isInstanceOf(Refusal.class);
        requests.finish(silent, true, new byte[] {1});

        assertThat(((IdempotentRequests.Repeat) requests.claim(caller, "key", "request")).answer())
                .containsExactly(2);
    }
}
