package dev.maquette.api.brain;

import static dev.maquette.api.brain.Talking.ask;
import static dev.maquette.api.brain.Talking.configure;
import static dev.maquette.api.brain.Talking.hearing;
import static dev.maquette.api.brain.Talking.open;
import static dev.maquette.api.brain.Talking.refused;
import static dev.maquette.api.brain.Talking.stored;
import static dev.maquette.api.brain.Talking.text;
import static dev.maquette.api.brain.Talking.utterance;
import static dev.maquette.api.brain.Talking.words;
import static dev.maquette.api.testing.FakeReply.says;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.AsyncApi;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FakeProviders;
import dev.maquette.api.testing.FakeReply;
import dev.maquette.api.testing.Sounds;
import dev.maquette.api.testing.TestAgent;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestSocket;
import dev.maquette.sound.Sound;
import dev.maquette.sound.Wav;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The fake voice takes 50 ms a character. */
class SpokenConversationTest {

    /** Its second and third sentences last 14 s each, so no test depends on how fast it runs. */
    private static final String LONG =
            "Well. " + ("And so it goes on" + ", and on".repeat(33) + ". ").repeat(2) + "The end.";

    @Test
    void speechIsFoundTranscribedCostedAndAnswered() {
        TestAgent agent = TestAgent.thatReplies(says("Hello."));
        FakeProviders.Script ear = hearing(agent, words(" Good morning. "));
        try (TestSocket socket = configure(
                open(agent, agent.visitor()),
                "\"input\": {\"sample_rate\": 48000}, \"profile\": {\"language\": \"en-GB\"}")) {
            assertThat(socket.received().getFirst().get("transcription").asBoolean())
                    .isTrue();
            byte[] pcm = utterance(48_000);
            for (int at = 0; at < pcm.length; at += 7001) {
                socket.send(Arrays.copyOfRange(pcm, at, Math.min(pcm.length, at + 7001)));
            }
            TestAgent.Events heard = new TestAgent.Events(socket.until("done"));
            assertThat(heard.all())
                    .extracting(event -> event.get("type").asString())
                    .containsSubsequence(
                            "speech_started", "speech_stopped", "transcript", "reply", "sentence", "audio", "done");
            AsyncApi.assertFit("toTalker", socket.received());
            assertThat(stored(agent, heard.conversation())).startsWith("user: Good morning.");
            JsonNode form = ear.request(0).body();
            assertThat(form.get("language").asString()).isEqualTo("en");
            assertThat(ear.request(0).headers().getFirst("Authorization")).isEqualTo("Bearer own");
            Sound sent = Wav.read(form.get("file").binaryValue());
            assertThat(sent.rate()).isEqualTo(16_000);
            assertThat(sent.seconds()).isBetween(1.0, 2.0);
            assertThat(agent.usageEvents().valueStream().map(JsonNode::toString))
                    .anyMatch(event ->
                            event.contains("\"kind\":\"transcription\"") && event.contains("\"input_tokens\":20"));

            agent.policy("{\"brain\": {\"monthly_quota\": 30}}");
            refused(socket, pcm, "QUOTA_EXCEEDED");
            assertThat(ear.requests()).hasSize(1);
        }
    }

    @Test
    void aClientCommitsForItselfWithinTheLimits() {
        TestAgent agent = TestAgent.thatReplies(says("Hello."));
        FakeProviders.Script ear =
                hearing(agent, words("Dictated"), words(""), FakeReply.fails(500, "api_error", "no"), words("Asked"));
        Map<String, Object> audio =
                Map.of("type", "audio", "data", Sounds.vowel(0.5, 8000).pcm16());
        Map<String, Object> commit = Map.of("type", "commit");
        try (TestSocket socket = open(agent, "\"input\": {\"sample_rate\": 8000, \"detection\": \"manual\"}")) {
            refused(socket.send(audio).send(Map.of("type", "clear")), commit, "INVALID_INPUT");
            assertThat(socket.send(audio)
                            .send(Map.of("type", "commit", "respond", false))
                            .next("transcript")
                            .get("text")
                            .asString())
                    .isEqualTo("Dictated");
            assertThat(socket.send(audio)
                            .send(commit)
                            .next("transcript")
                            .get("text")
                            .asString())
                    .isEmpty();
            refused(socket.send(audio), commit, "TRANSCRIPTION_ERROR");
            JsonNode done = socket.send(audio).send(audio).send(commit).next("done");
            assertThat(stored(agent, done.get("conversation_id").asString()))
                    .containsExactly("user: Asked", "assistant: Hello.");
            assertThat(Wav.read(ear.request(3).body().get("file").binaryValue()).seconds())
                    .isEqualTo(1);
            refused(socket, new byte[2 * 8000 * 61], "PAYLOAD_TOO_LARGE");
            refused(socket, new byte[2 * 8000 * 95], "RATE_LIMITED");
        }
    }

    @Test
    void takesWavFilesAndTinyChunksAndIsNotIdleWhileTheUserSpeaks() {
        TestAgent agent = TestAgent.thatReplies(says("Hello."));
        FakeProviders.Script ear = hearing(agent, words("Hi"));
        try (TestSocket socket = open(agent, "\"input\": {\"detection\": \"manual\"}")) {
            refused(socket, Map.of("type", "audio", "data", new byte[96], "sample_rate", 48_000), "INVALID_INPUT");
            TestServer.CLOCK.advance(Duration.ofSeconds(200));
            socket.send(Wav.write(Sounds.vowel(1, 48_000)))
                    .send(Map.of("type", "ping"))
                    .next("pong");
            TestServer.CLOCK.advance(Duration.ofSeconds(200));
            LockSupport.parkNanos(Duration.ofMillis(500).toNanos());
            for (int chunk = 0; chunk < 1000; chunk++) {
                socket.send(Map.of("type", "audio", "data", new byte[32]));
            }
            socket.send(Map.of("type", "commit")).next("done");

            assertThat(Wav.read(ear.request(0).body().get("file").binaryValue()).seconds())
                    .isEqualTo(2);
        }
    }

    @Test
    void aSnapshotOutlastsACoughButNotItsMinuteNorBeingTakenBack() throws IOException {
        TestAgent agent = TestAgent.thatReplies(says("A cat."), says("Nothing."), says("Nothing."));
        hearing(agent, words(""), words(""));
        String png = ConversationSocketTest.picture("png", 64, 48);
        try (TestSocket socket = open(agent, agent.owner())) {
            for (int seconds : List.of(0, 61)) {
                socket.send(Map.of("type", "image", "data", png))
                        .send(utterance(16_000))
                        .next("transcript");
                TestServer.CLOCK.advance(Duration.ofSeconds(seconds));
                ask(socket, "What is this?");
            }
            assertThat(agent.script().request(0).body().toString()).contains(png);
            assertThat(agent.script().request(1).body().toString()).doesNotContain(png);
            ask(socket.send(Map.of("type", "image", "data", png)).send(Map.of("type", "clear_image")), "And now?");
            assertThat(agent.script().request(2).body().toString()).doesNotContain(png);
        }
    }

    @Test
    void aPauseForBreathLosesNoWords() {
        CountDownLatch goneOn = new CountDownLatch(1);
        TestAgent agent = TestAgent.thatReplies(says("Hello."));
        hearing(
                agent,
                (request, exchange) -> {
                    Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> goneOn.getCount() == 0);
                    words("I would like").send(request, exchange);
                },
                words("a coffee"));
        try (TestSocket socket = open(agent, agent.owner())) {
            socket.send(utterance(16_000)).next("speech_stopped");
            socket.send(utterance(16_000)).next("speech_stopped");
            goneOn.countDown();
            JsonNode done = socket.next("done");
            assertThat(done.get("reply").asInt()).isEqualTo(1);
            assertThat(stored(agent, done.get("conversation_id").asString()))
                    .containsExactly("user: I would like\na coffee", "assistant: Hello.");
        }
    }

    @Test
    void theClientsPositionCutsAReplyThatWasLongFinished() {
        TestAgent agent = TestAgent.thatReplies(says("Hi there! 😀\n\nOne two three four. Never said."), says("Yes?"));
        try (TestSocket socket = open(agent, agent.owner())) {
            String conversation = ask(socket, "Count").conversation();
            TestServer.CLOCK.advance(Duration.ofSeconds(10));
            JsonNode cut = socket.send("{\"type\": \"interrupt\", \"reply\": 1, \"played\": 1.0}")
                    .next("interrupted");
            assertThat(cut.get("spoken").asString()).isEqualTo("Hi there! One two");
            socket.next("truncated");
            assertThat(stored(agent, conversation))
                    .containsExactly("user: Count", "assistant: Hi there! 😀\n\nOne two");
            socket.send("{\"type\": \"interrupt\", \"played\": 0.65}");
            ask(socket, "Stop");
            assertThat(agent.script()
                            .request(1)
                            .body()
                            .at("/messages/1/content")
                            .asString())
                    .endsWith("One");
            socket.send("{\"type\": \"interrupt\", \"reply\": 1, \"played\": 0}")
                    .send("{\"type\": \"interrupt\", \"played\": 0.2}");
            assertThat(ask(socket, "Go on").of("interrupted")).isEmpty();
            socket.send("{\"type\": \"interrupt\", \"played\": 0}").next("truncated");
            AsyncApi.assertFit("toTalker", socket.received());
            assertThat(stored(agent, conversation)).endsWith("user: Stop", "assistant: Yes?", "user: Go on");
        }
    }

    @Test
    void voiceTextAndLeavingCutAReplyAtOurOwnClock() {
        TestAgent agent = TestAgent.thatReplies(says(LONG));
        hearing(agent, words("Wait"));
        String conversation;
        try (TestSocket socket = open(agent, agent.owner())) {
            conversation = socket.send(text("Tell me"))
                    .next("reply")
                    .get("conversation_id")
                    .asString();
            for (Object bargeIn : List.of(utterance(16_000), text("Stop"))) {
                secondSentence(socket);
                TestServer.CLOCK.advance(Duration.ofSeconds(2));
                JsonNode cut = socket.send(bargeIn).next("interrupted");
                assertThat(cut.get("by").asString()).isEqualTo(bargeIn instanceof byte[] ? "voice" : "input");
                String spoken = cut.get("spoken").asString();
                assertThat(spoken).startsWith("Well. And so it goes on, and").doesNotContain("The end");
                assertThat(socket.until("reply"))
                        .noneMatch(event -> event.get("type").asString().equals("audio"));
                assertThat(stored(agent, conversation).get(2 * cut.get("reply").asInt() - 1))
                        .isEqualTo("assistant: " + spoken);
            }
            secondSentence(socket);
            assertThat(agent.script().request(2).body().toString())
                    .contains("Wait", "Stop")
                    .doesNotContain("The end");
        }
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .until(() -> stored(agent, conversation).stream().noneMatch(line -> line.contains("The end")));
    }

    @Test
    void anInterruptionEndsTheModelsCallAndKeepsWhatWasReadOrSaid() {
        TestAgent agent = TestAgent.thatReplies(FakeReply.streams(stream -> {
            stream.text("你好。今天天气很好。Then mo");
            Thread.sleep(Duration.ofMinutes(2));
        }));
        try (TestSocket socket = open(agent, "\"output\": {\"audio\": false}")) {
            String conversation =
                    socket.send(text("Hi")).next("reply").get("conversation_id").asString();
            socket.next("content");
            Awaitility.await()
                    .until(() -> new TestAgent.Events(socket.received()).text().endsWith("mo"));
            socket.send(Map.of("type", "interrupt")).next("truncated");
            assertThat(stored(agent, conversation)).endsWith("assistant: 你好。今天天气很好。Then mo");
            socket.send(Map.of("type", "interrupt", "sentences", 1.3)).next("truncated");
            assertThat(stored(agent, conversation)).endsWith("assistant: 你好。今天");
            assertThat(agent.usageEvents().get(0).get("status").asString()).isEqualTo("cancelled");
        }
    }

    @Test
    void withoutBargeInTheAgentIsNotHeardOver() {
        TestAgent agent = TestAgent.thatReplies(says(LONG));
        FakeProviders.Script ear = hearing(agent, words("Echo"));
        try (TestSocket socket = open(agent, "\"input\": {\"barge_in\": false}")) {
            secondSentence(socket.send(text("Tell me")));
            socket.send(utterance(16_000)).send(Map.of("type", "played", "played", 99));
            socket.next("sentence");
            socket.send(Map.of("type", "played", "played", 99)).next("done");
            assertThat(socket.received())
                    .extracting(event -> event.get("type").asString())
                    .doesNotContain("speech_started", "interrupted");
            assertThat(ear.requests()).isEmpty();
        }
    }

    @Test
    void viewersSeeOnlyAConversationThatAMemberMirrors() {
        TestAgent agent =
                TestAgent.thatReplies(says("For a visitor."), says("For the owner."), says("Hi. Welcome."), says(LONG));
        try (TestSocket viewer = Client.anonymous().socket(agent.path() + "/ws/viewer");
                TestSocket visitor = open(agent, agent.visitor());
                TestSocket owner = open(agent, agent.owner())) {
            viewer.next("history");
            ask(visitor, "Private");
            ask(owner, "Private");
            configure(owner.send(Map.of("type", "played", "played", 9)), "\"mirror\": true");
            ask(owner, "Private");
            List<String> shown = Stream.generate(() -> viewer.next("state"))
                    .limit(4)
                    .map(state -> state.get("state").asString() + " " + state.get("text"))
                    .toList();
            assertThat(shown)
                    .containsExactly("thinking null", "speaking \"Hi.\"", "speaking \"Welcome.\"", "idle null");
            assertThat(new TestAgent.Events(viewer.received()).of("audio"))
                    .extracting(piece -> piece.get("duration").asDouble())
                    .containsExactly(0.15, 0.4);

            secondSentence(owner.send(text("More")));
            long playing = viewer.next("audio").get("seq").asLong();
            owner.send(Map.of("type", "interrupt"));
            assertThat(viewer.next("audio-seq").get("seq").asLong()).isGreaterThan(playing);
            assertThat(agent.owner().get(agent.path() + "/state").text("/state"))
                    .isEqualTo("idle");
            assertThat(viewer.received().toString()).doesNotContain("Private", "For ");
        }
    }

    private static void secondSentence(TestSocket socket) {
        socket.next("sentence");
        assertThat(socket.next("sentence").get("index").asInt()).isEqualTo(1);
    }
}
