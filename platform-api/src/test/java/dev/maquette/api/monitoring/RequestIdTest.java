package dev.maquette.api.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.monitoring.Metrics;
import io.opentelemetry.api.trace.TracerProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RequestIdTest {
    private static final String ID = "X-Request-Id";

    @Test
    void everyAnswerHasItsOwn() {
        Client stranger = Client.anonymous();

        assertThat(Stream.of(
                                stranger.get("/health").expect(200),
                                stranger.get("/nowhere").expect(404),
                                stranger.bearer("sk_live_wrong")
                                        .get("/api/avatars")
                                        .expect(401),
                                stranger.get("/oauth/jwks").expect(200))
                        .map(answer -> answer.header(ID)))
                .doesNotHaveDuplicates()
                .allMatch(id -> id.matches("req_[0-9a-f]{16}"));
    }

    @Test
    void aCallersOwnIsKeptIfItIsPlain() {
        String plain = "7f1c2a9e-0b4d-4c55-9a57-3f0e6d1b2c3d";
        assertThat(Client.anonymous().with(ID, plain).get("/health").header(ID)).isEqualTo(plain);

        for (String odd : new String[] {"short", "x".repeat(65), "two words here", "\"quoted-and-long\""}) {
            Client caller = Client.anonymous().with(ID, odd).with("traceparent", odd);
            assertThat(caller.get("/health").expect(200).header(ID)).startsWith("req_");
        }
    }

    @Test
    void nothingIsRecordedUnlessASettingAsksForIt() {
        assertThat(TestServer.get().bean(Metrics.class).enabled()).isFalse();
        assertThat(TestServer.get().bean(TracerProvider.class)).isSameAs(TracerProvider.noop());
    }
}
