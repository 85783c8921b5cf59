package dev.maquette.api.live;

import static dev.maquette.api.live.Driven.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestSocket;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.SmartLifecycle;
import tools.jackson.databind.JsonNode;

class SocketLimitsTest {
    private final Driven agent = Driven.agent("public");
    private final TestSocket bystander = agent.viewer();

    @AfterEach
    void otherSocketsGoOn() {
        try (bystander;
                TestSocket driver = agent.driver()) {
            driver.send(json("{'text': 'The end'}"));
            while (!bystander.next("state").get("text").asString("").equals("The end")) {
                assertThat(bystander.received().getLast().has("snapshot")).isFalse();
            }
        }
    }

    @Test
    void aMalformedMessageGetsAnErrorAndTheSocketStaysOpen() {
        try (TestSocket driver = agent.driver()) {
            for (Object message : List.of(
                    "",
                    "{",
                    "[]",
                    "null",
                    "{} {}",
                    "{\"text\": \"a\", \"text\": \"b\"}",
                    "{\"type\": \"dance\"}",
                    "{\"type\": {}}",
                    "{\"text\": \"\\u0000\"}",
                    "{\"text\": \"\\ud800\"}",
                    "[".repeat(5000),
                    new byte[10])) {
                assertThat(driver.send(message).next().path("code").asString(""))
                        .as("%s", message)
                        .isEqualTo("INVALID_INPUT");
            }
            assertThat(driver.send(json("{'id': 1}")).next()).isEqualTo(json("{'type': 'ack', 'seq': 1, 'id': 1}"));
        }
        assertThat(bystander
                        .send(json("{'text': 'Mine'}"))
                        .next("error")
                        .get("error")
                        .asString())
                .contains("only listens");
    }

    @Test
    void anOversizedMessageClosesItsSocket() {
        for (TestSocket socket :
                List.of(agent.viewer().send("x".repeat(5000)), agent.driver().send(new byte[(6 << 20) + 1]))) {
            assertThat(socket.next("error").get("code").asString()).isEqualTo("PAYLOAD_TOO_LARGE");
            assertThat(socket.closeCode()).isEqualTo(1009);
        }
    }

    @Test
    void tooManyMessagesAreRefusedAndAFloodClosesTheSocket() {
        TestSocket flood = agent.viewer();
        try {
            for (int sent = 0; sent < 20_000; sent++) {
                flood.send("{\"type\": \"ping\"}");
            }
        } catch (CompletionException closed) {
            assertThat(closed).hasCauseInstanceOf(IOException.class);
        }

        assertThat(flood.closeCode()).isEqualTo(4429);
        List<JsonNode> untilRefused = flood.until("error");
        assertThat(untilRefused).hasSizeGreaterThan(300);
        assertThat(untilRefused.getLast().get("code").asString()).isEqualTo("RATE_LIMITED");
        assertThat(untilRefused.getLast().get("retry_after").asInt()).isPositive();
    }

    @Test
    void aViewerWhoStopsReadingIsDroppedAndHoldsNobodyUp() {
        TestSocket slow = agent.viewer();
        slow.reading(false);
        byte[] tenSeconds = new byte[960_000];
        for (int chunk = 0; chunk < 24; chunk++) {
            agent.key()
                    .exchange(
                            "POST",
                            agent.path("/audio"),
                            "audio/pcm;rate=48000",
                            BodyPublishers.ofByteArray(tenSeconds))
                    .expect(200);
            bystander.next("audio");
            assertThat(bystander.next("audio").get("offset").asDouble()).isEqualTo(10.0 * chunk + 5);
        }

        slow.reading(true);
        // The close frame gets through only if the viewer reads again in time.
        assertThat(slow.closeCode()).isIn(4408, 1006);
        assertThat(slow.received()).hasSizeLessThan(40);
    }

    @Test
    void aReplicaThatStopsSendsItsSocketsAway() throws IOException {
        Client replica = Driven.onReplica(agent.key());
        TestSocket viewer = agent.viewer(replica, "");
        SmartLifecycle sockets = TestServer.get().replica().getBean("sockets", SmartLifecycle.class);

        sockets.stop();
        try {
            assertThat(viewer.closeCode()).isEqualTo(1001);
            TestSocket.refused(503, replica, agent.path("/ws/viewer"));
        } finally {
            sockets.start();
        }
    }

    @Test
    void anAddressHasOnlySoManySockets() {
        Client stranger = Client.anonymous();
        List<TestSocket> open =
                Stream.generate(() -> agent.viewer(stranger, "")).limit(256).toList();

        assertThat(stranger.get(agent.path("/ws/viewer"))
                        .refused(429, "RATE_LIMITED")
                        .text("/error"))
                .contains("address");
        agent.viewer(stranger.elsewhere(), "").close();
        open.forEach(TestSocket::close);
    }
}
