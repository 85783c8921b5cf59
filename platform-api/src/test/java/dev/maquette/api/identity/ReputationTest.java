package dev.maquette.api.identity;

import static dev.maquette.api.testing.TestChain.REPUTATION;
import static dev.maquette.api.testing.TestChain.VALIDATION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.reputation.Coverage;
import dev.maquette.domain.reputation.Trust;
import java.io.IOException;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.abi.datatypes.generated.Int128;
import org.web3j.abi.datatypes.generated.Uint64;
import org.web3j.abi.datatypes.generated.Uint8;
import tools.jackson.databind.JsonNode;

/** Summaries of feedback and validations, for an agent that this instance does not host. */
class ReputationTest {
    private static final Bytes32 NO_HASH = new Bytes32(new byte[32]);

    private final TestChain chain = TestChain.get();
    private final Client stranger = Client.anonymous();
    private final String owner = TestChain.newAddress();
    private final String kim = TestChain.newAddress();
    private final String lee = TestChain.newAddress();
    private final long id = chain.register(owner, "");

    @Test
    void averagesWithinTagsOnlyAndLeavesOutWhatIsRevoked() {
        give(kim, 100, 0, "starred", "");
        give(kim, 900, 1, "starred", "");
        give(lee, 65, 0, "starred", "");
        give(lee, 0, 0, "starred", "");
        give(kim, 9977, 2, "uptime", "");
        give(kim, -32, 1, "tradingYield", "day");
        give(lee, 5, 0, "tradingYield", "year");
        chain.write(lee, REPUTATION, "revokeFeedback", id, new Uint64(2));

        JsonNode all = reputation("");

        assertThat(values(all, "status", "feedback_count", "revoked_count", "reviewer_count", "score"))
                .isEqualTo("complete 6 1 2 80");
        assertThat(all.get("tags")
                        .valueStream()
                        .map(tag -> values(tag, "tag1", "tag2", "count", "average", "min", "max")))
                .containsExactly(
                        "starred  3 85 65 100",
                        "tradingYield day 1 -3.2 -3.2 -3.2",
                        "tradingYield year 1 5 5 5",
                        "uptime  1 99.77 99.77 99.77");
        assertThat(values(reputation("?reviewers=" + lee + "," + lee), "feedback_count", "score"))
                .isEqualTo("2 65");
        assertThat(values(reputation("?tag1=tradingYield&tag2=day"), "feedback_count", "score"))
                .isEqualTo("1 null");
    }

    @Test
    void showsNewFeedbackASecondLaterAndKeepsWildValuesOutOfTheScore() {
        assertThat(values(reputation(""), "status", "feedback_count", "score")).isEqualTo("complete 0 null");
        give(kim, 70, 0, "starred", "");
        BigInteger least = BigInteger.TWO.pow(127).negate();
        chain.write(
                lee,
                REPUTATION,
                "giveFeedback",
                id,
                new Int128(least),
                new Uint8(0),
                "starred",
                "😀".repeat(500),
                "",
                "",
                NO_HASH);
        TestServer.CLOCK.advance(Duration.ofSeconds(1));

        JsonNode now = reputation("");

        assertThat(values(now, "feedback_count", "score")).isEqualTo("2 70");
        assertThat(now.at("/tags/1/min").asBigInteger()).isEqualTo(least);
        assertThat(now.at("/tags/1/tag2").asString()).isEqualTo("😀".repeat(100));
    }

    @Test
    void aFloodHidesOnlyItsOwnEntries() {
        give(kim, 90, 0, "starred", "");
        String flooder = chain.deploy("Flooder");
        flood(flooder, 5);
        assertThat(values(reputation(""), "status", "feedback_count", "score")).isEqualTo("complete 501 45.5");

        flood(flooder, 15);
        give(lee, 80, 0, "starred", "");
        TestServer.CLOCK.advance(Duration.ofSeconds(1));

        assertThat(values(reputation(""), "status", "feedback_count", "score")).isEqualTo("partial 2 85");
    }

    @Test
    void tellsAnUnansweredRequestFromAFailedOne() {
        answer(kim, request(kim), 100, "audit");
        answer(lee, request(lee), 91, "audit");
        answer(lee, request(lee), 0, "");
        request(kim);

        JsonNode all =
                stranger.get(Registrant.token(id) + "/validations").expect(200).json();

        assertThat(values(all, "status", "request_count", "answered_count", "pending_count"))
                .isEqualTo("complete 4 3 1");
        assertThat(all.get("tags").valueStream().map(tag -> values(tag, "tag", "count", "average")))
                .containsExactly("audit 2 95.5", " 1 0");
        assertThat(all.get("latest").valueStream().map(one -> values(one, "validator_address", "response")))
                .containsExactly(kim + " null", lee + " 0", lee + " 91", kim + " 100");
        Answer ofKim = stranger.get(Registrant.token(id) + "/validations?validators=" + kim);
        assertThat(values(ofKim.json(), "request_count", "pending_count")).isEqualTo("2 1");
    }

    @Test
    void readsOnlyTheNewestRequests() {
        Stream.generate(() -> request(kim)).limit(51).forEach(hash -> answer(kim, hash, 50, ""));

        JsonNode all = stranger.get(Registrant.token(id) + "/validations").json();

        assertThat(values(all, "status", "answered_count")).isEqualTo("partial 50");
        assertThat(all.get("latest")).hasSize(10);
    }

    @Test
    void saysSoWhereARegistryRevertsIsNoContractOrIsNotNamed() {
        assertThat(statuses(chain.deploy("LookAlike"))).containsOnly(Coverage.UNAVAILABLE);
        assertThat(statuses(TestChain.newAddress())).containsOnly(Coverage.UNAVAILABLE);
        assertThat(statuses("")).containsOnly(Coverage.NOT_CONFIGURED);
    }

    @Test
    void saysSoWhereTheProviderIsDown() throws IOException {
        assertThat(statuses(Map.of("MAQUETTE_RPC_URL_31337", "http://127.0.0.1:" + TestServer.freePort())))
                .containsOnly(Coverage.UNAVAILABLE);
    }

    @Test
    void oneCallerCannotKeepTheProviderBusy() {
        Trust trust = TestServer.get().bean(Trust.class);

        assertThatThrownBy(() -> IntStream.range(0, 300)
                        .forEach(i -> trust.validations(TestChain.ID, "" + id, TestChain.newAddress(), kim)))
                .hasMessageContaining("readings of reputation and validations");
        assertThat(trust.validations(TestChain.ID, "" + id, null, lee).status()).isEqualTo(Coverage.COMPLETE);
    }

    @Test
    void namesTheFaultOfBadInput() {
        String path = Registrant.token(id);
        stranger.get(Registrant.token(id + 1000) + "/reputation").refused(404, "AGENT_NOT_FOUND");
        stranger.get("/api/erc8004/5/1/validations").refused(400, "CHAIN_NOT_SUPPORTED");
        stranger.get(path + "/reputation?reviewers=kim").invalid("reviewers");
        stranger.get(path + "/reputation?tag1=" + "x".repeat(101)).invalid("tag1");
        stranger.get(path + "/validations?validators=" + (kim + ",").repeat(50) + kim)
                .invalid("validators");
    }

    private List<Coverage> statuses(String registry) {
        return statuses(
                Map.of("MAQUETTE_REPUTATION_REGISTRY_31337", registry, "MAQUETTE_VALIDATION_REGISTRY_31337", registry));
    }

    private List<Coverage> statuses(Map<String, String> changes) {
        Map<String, String> settings = new HashMap<>(TestChain.settings());
        settings.putAll(changes);
        try (ConfigurableApplicationContext variant = TestServer.get().variant(settings, Chains.class, Trust.class)) {
            Trust trust = variant.getBean(Trust.class);
            return List.of(
                    trust.reputation(TestChain.ID, "" + id, null, null, null, owner)
                            .status(),
                    trust.validations(TestChain.ID, "" + id, null, owner).status());
        }
    }

    private void give(String reviewer, long value, int decimals, String tag1, String tag2) {
        chain.write(
                reviewer,
                REPUTATION,
                "giveFeedback",
                id,
                new Int128(value),
                new Uint8(decimals),
                tag1,
                tag2,
                "",
                "",
                NO_HASH);
    }

    private void flood(String flooder, int hundreds) {
        for (int sent = 0; sent < hundreds; sent++) {
            chain.write(owner, flooder, "flood", REPUTATION, id, 100);
        }
    }

    private Bytes32 request(String validator) {
        byte[] hash = new byte[32];
        new SecureRandom().nextBytes(hash);
        chain.write(owner, VALIDATION, "validationRequest", validator, id, "", new Bytes32(hash));
        return new Bytes32(hash);
    }

    private void answer(String validator, Bytes32 request, int response, String tag) {
        chain.write(validator, VALIDATION, "validationResponse", request, new Uint8(response), "", NO_HASH, tag);
    }

    private JsonNode reputation(String query) {
        return stranger.get(Registrant.token(id) + "/reputation" + query)
                .expect(200)
                .json();
    }

    private static String values(JsonNode object, String... members) {
        return String.join(
                " ",
                Stream.of(members)
                        .map(object::required)
                        .map(value -> value.isString() ? value.asString() : value.toString())
                        .toList());
    }
}
