package dev.maquette.api.live;

import static dev.maquette.api.live.Driven.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AsyncApi;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestSocket;
import dev.maquette.domain.live.Emotion;
import dev.maquette.domain.request.Json;
import dev.maquette.kit.vrm.ExpressionPreset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class LiveStateTest {
    private final Driven agent = Driven.agent("private");

    @Test
    void aPushMergesAndAViewerOnAnotherReplicaGetsTheWhole() {
        assertThat(agent.state()).isEqualTo(json("""
                {'seq': 0, 'ts': 0, 'state': 'idle', 'emotion': 'neutral', 'intensity': 1.0, 'text': null,
                 'text_duration': null, 'text_at': 0, 'look': null, 'head': null, 'gesture': null, 'progress': null}"""));
        try (TestSocket viewer = agent.viewer(Driven.onReplica(agent.key()), "")) {
            agent.push(
                    "{'state': 'working', 'emotion': 'curiosity', 'text': '<b>é 😀 \\\\', 'progress': 0.25, 'gesture': 'wave'}");
            agent.push("{'head': {'yaw': 80, 'pitch': -45}, 'look': 'camera', 'intensity': 0.5, 'progress': null}");

            assertThat(viewer.next().get("progress").asDouble()).isEqualTo(0.25);
            assertThat(((ObjectNode) viewer.next().deepCopy()).<JsonNode>without("ts"))
                    .isEqualTo(json("""
                    {'type': 'state', 'seq': 2, 'state': 'working', 'emotion': 'curiosity', 'intensity': 0.5,
                     'text': '<b>é 😀 \\\\', 'text_duration': null, 'text_at': 1, 'look': 'camera', 'head': {'yaw': 35.0, 'pitch': -20.0},
                     'gesture': {'name': 'wave', 'loop': false, 'fade': 0.3, 'duration': null, 'at': 1}, 'progress': null}"""));

            JsonNode reset = agent.push("{'type': 'reset'}");
            assertThat(reset.get("state").asString()).isEqualTo("idle");
            assertThat(reset.get("gesture").isNull()).isTrue();
            assertThat(viewer.next().get("seq").asInt()).isEqualTo(3);
            AsyncApi.assertFit("toViewer", viewer.received());
        }
    }

    @Test
    void everyVrmPresetIsAnEmotion() {
        for (ExpressionPreset preset : ExpressionPreset.values()) {
            agent.push("{'emotion': '" + preset.vrmName() + "'}");

            assertThat(agent.state().get("emotion").asString()).isEqualTo(preset.vrmName());
        }
    }

    @Test
    void takesWhatOpenFacesClientsSend() {
        JsonNode state = agent.push(
                "{'state': 'loading', 'amplitude': 0.6, 'lookAt': {'x': 1, 'y': -0.5}, 'winkRight': 1, 'text': 'Hi', 'textDuration': 60000}");

        assertThat(state.get("ok").asBoolean()).isTrue();
        assertThat(state.get("state").asString()).isEqualTo("working");
        assertThat(state.get("look")).isEqualTo(json("{'yaw': 35.0, 'pitch': -10.0}"));
        assertThat(state.at("/gesture/name").asString()).isEqualTo("wink-right");
        assertThat(agent.push("{'winkRight': 0}").get("text").asString()).isEqualTo("Hi");
        TestServer.CLOCK.advance(Duration.ofSeconds(61));
        assertThat(agent.state().get("text").isNull()).isTrue();
    }

    @Test
    void aBadPushNamesItsFaultAndChangesNothing() {
        Map.ofEntries(
                        Map.entry("{'state': 'dancing', 'text': 'x'}", "state"),
                        Map.entry("{'state': {}}", "state"),
                        Map.entry("{'emotion': 7}", "emotion"),
                        Map.entry("{'intensity': 2}", "intensity"),
                        Map.entry("{'progress': '1'}", "progress"),
                        Map.entry("{'text': '" + "x".repeat(2001) + "'}", "text"),
                        Map.entry("{'head': {'yaw': 'left'}}", "head.yaw"),
                        Map.entry("{'head': 'camera'}", "head"),
                        Map.entry("{'look': [1, 2]}", "look"),
                        Map.entry("{'gesture': {'name': 'wave', 'fade': -1}}", "gesture.fade"),
                        Map.entry("{'gesture': ''}", "gesture"),
                        Map.entry("{'emtion': 'happy'}", "body"),
                        Map.entry("[]", "body"))
                .forEach((push, path) -> agent.post("/state", push).invalid(path));
        agent.key().post(agent.path("/state"), "{\"head\": {\"yaw\": 1e999}}").invalid("head.yaw");

        assertThat(agent.state().get("seq").asInt()).isZero();
    }

    @Test
    void whoeverJoinsDuringPushesFromTwoReplicasMissesNoneAndGetsNoneTwice() {
        List<TestSocket> drivers =
                List.of(agent.driver(), Driven.onReplica(agent.key()).socket(agent.path("/ws/agent")));
        List<TestSocket> viewers = new ArrayList<>();
        for (int round = 0; round < 8; round++) {
            for (int push = 0; push < 32; push++) {
                drivers.get(push % 2).send(Map.of("progress", push / 32.0));
            }
            viewers.add(
                    (round % 2 == 0 ? agent.key() : Driven.onReplica(agent.key())).socket(agent.path("/ws/viewer")));
        }
        drivers.forEach(driver -> driver.send(Map.of("id", "last")).next("ack"));
        viewers.add(agent.key().socket(agent.path("/ws/viewer")));

        for (TestSocket viewer : viewers) {
            int joinedAt = viewer.next().get("seq").asInt();
            assertThat(viewer.next()
                            .get("entries")
                            .valueStream()
                            .map(entry -> entry.get("seq").asInt()))
                    .containsExactlyElementsOf(IntStream.rangeClosed(Math.max(1, joinedAt - 199), joinedAt)
                            .boxed()
                            .toList());
            for (int seq = joinedAt + 1; seq <= 258; seq++) {
                JsonNode state = viewer.next();
                assertThat(state.get("seq").asInt()).isEqualTo(seq);
                assertThat(state.has("snapshot")).isFalse();
            }
            viewer.close();
        }
        drivers.forEach(TestSocket::close);
        Answer history = agent.key().get(agent.path("/history")).expect(200);
        assertThat(List.of(history.text("/count"), history.text("/entries/0/seq"), history.text("/entries/199/seq")))
                .containsExactly("200", "59", "258");
    }

    @Test
    void theAgentSocketTakesWhatItsDocumentSays() {
        List<JsonNode> sent = Stream.of(
                        "{'id': 1, 'emotion': 'laugh', 'gesture': {'name': 'dance', 'loop': true, 'fade': 1}}",
                        "{'id': 2, 'type': 'speak', 'text': 'Mine', 'synthesize': false}",
                        "{'id': 3, 'type': 'audio', 'seq': 1, 'data': 'AAAAAA==', 'sample_rate': 8000}",
                        "{'id': 4, 'type': 'audio-done'}",
                        "{'id': 5, 'type': 'reset'}")
                .map(Driven::json)
                .toList();
        try (TestSocket driver = agent.driver()) {
            for (JsonNode message : sent) {
                JsonNode answer = driver.send(message).next();
                assertThat(answer.get("type").asString()).as("%s", answer).isEqualTo("ack");
                assertThat(answer.get("id")).isEqualTo(message.get("id"));
            }
            assertThat(driver.send(json("{'type': 'ping', 'id': 'a'}")).next())
                    .isEqualTo(json("{'type': 'pong', 'id': 'a'}"));
            assertThat(driver.send(json("{'state': 'x', 'id': 9}"))
                            .next("error")
                            .get("id")
                            .asInt())
                    .isEqualTo(9);
            AsyncApi.assertFit("fromAgent", sent);
            AsyncApi.assertFit("toAgent", driver.received());
        }
        assertThat(AsyncApi.faultOf("fromAgent", json("{'state': 'dancing'}"))).isNotNull();
        assertThat(AsyncApi.DOCUMENT.at("/components/schemas/Emotion/enum"))
                .isEqualTo(Json.MAPPER.valueToTree(Emotion.values()));
        assertThat(TestServer.get().url())
                .endsWith("//" + AsyncApi.DOCUMENT.at("/servers/instance/host").asString());
    }

    @Test
    void hasABudgetOfItsOwn() {
        TestServer.get().limit(agent.owner().workspaceId(), "requests_per_minute = 2");

        for (int push = 0; push < 5; push++) {
            assertThat(agent.post("/state", "{}").expect(200).header("X-RateLimit-Limit"))
                    .isEqualTo("6000");
        }
    }
}
