package dev.maquette.api.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.request.Refusal;
import io.lettuce.core.RedisClient;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RateLimitsTest {
    @Test
    void strangersGetTwentyRequestsAMinuteAndMorePictures() {
        Client stranger = Client.anonymous();

        long sent = untilRefused(() -> stranger.get("/api/auth/me"), 20);

        assertThat(sent).isGreaterThanOrEqualTo(20);
        Client.anonymous().get("/api/auth/me").expect(401);
        assertThat(AtOnce.send(60, index -> stranger.get("/api/config")))
                .extracting(Answer::status)
                .containsOnly(200);
        stranger.get("/health").expect(200);
    }

    @Test
    void thePlanSetsABudgetForEachMemberAndKeyThatRefills() {
        Client owner = Client.register();
        Client key = owner.key("profile");
        TestServer.get().limit(owner.workspaceId(), "requests_per_minute = 2");

        List<Answer> burst = AtOnce.send(8, index -> owner.get("/api/usage"));
        Answer refused = owner.get("/api/usage").refused(429, "RATE_LIMITED");

        assertThat(burst).filteredOn(answer -> answer.status() == 200).hasSize(2);
        assertThat(refused.header("X-RateLimit-Remaining")).isEqualTo("0");
        assertThat(key.get("/api/usage").expect(200).header("X-RateLimit-Remaining"))
                .isEqualTo("1");
        TestServer.CLOCK.advance(Duration.ofSeconds(Long.parseLong(refused.header("Retry-After"))));
        owner.get("/api/usage").expect(200);
    }

    @Test
    void badKeysAreBudgetedToo() {
        Client broken = Client.anonymous().bearer("sk_live_unknown");

        assertThat(untilRefused(() -> broken.get("/api/usage"), 20)).isGreaterThanOrEqualTo(20);
    }

    @Test
    void badAccessTokensHaveALargerBudgetOfTheirOwn() {
        Client host = Client.anonymous().bearer("eyJ.a.b");
        List<Answer> answers = new ArrayList<>();
        while (answers.size() < 6000 && answers.stream().noneMatch(answer -> answer.status() == 429)) {
            answers.addAll(AtOnce.send(50, index -> host.get("/api/usage")));
        }

        assertThat(answers.subList(0, 600)).extracting(Answer::status).containsOnly(401);
        assertThat(answers).extracting(Answer::status).contains(429);
        host.with("Authorization", "Bearer sk_live_unknown").get("/api/usage").expect(401);
    }

    @Test
    void costsAreWeighted() {
        RateLimits limits = TestServer.get().bean(RateLimits.class);
        Budget pixels = new Budget("pixels", 1000, Duration.ofDays(1000));

        assertThat(limits.spend(pixels, "a", 700)).isEqualTo(300);
        assertThatThrownBy(() -> limits.spend(pixels, "a", 301))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("pixels");
        assertThat(limits.spend(pixels, "a", 300)).isZero();
        assertThat(limits.spend(pixels, "b", 5000)).isZero();
    }

    @Test
    void budgetsLiveInRedisAndExpireThere() {
        RateLimits limits = TestServer.get().bean(RateLimits.class);
        Budget once = new Budget("tries", 1, Duration.ofHours(1));
        try (RedisClient client =
                        RedisClient.create(TestServer.get().environment().get("MAQUETTE_REDIS_URL"));
                var connection = client.connect()) {
            List<String> before = connection.sync().keys("maquette:limit:*");
            limits.spend(once, "holder", 1);
            List<String> added = new ArrayList<>(connection.sync().keys("maquette:limit:*"));
            added.removeAll(before);

            assertThat(added).hasSize(1);
            assertThat(connection.sync().ttl(added.getFirst())).isBetween(3000L, 3700L);
            assertThatThrownBy(() -> limits.spend(once, "holder", 1)).isInstanceOf(Refusal.class);
            connection.sync().del(added.getFirst());
            assertThat(limits.spend(once, "holder", 1)).isZero();
        }
    }

    /** Counts the requests before the first 429, which must come once the budget and its refill so far are spent. */
    private static long untilRefused(Supplier<Answer> request, int perMinute) {
        Instant start = TestServer.CLOCK.instant();
        long sent = Stream.generate(request)
                .limit(10L * perMinute)
                .takeWhile(answer -> answer.status() != 429)
                .count();
        assertThat(sent)
                .isLessThanOrEqualTo(perMinute
                        + Duration.between(start, TestServer.CLOCK.instant()).toMillis() * perMinute / 60_000);
        return sent;
    }
}
