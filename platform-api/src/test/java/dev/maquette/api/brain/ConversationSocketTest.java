package dev.maquette.api.brain;

import static dev.maquette.api.brain.Talking.ask;
import static dev.maquette.api.brain.Talking.configure;
import static dev.maquette.api.brain.Talking.hearing;
import static dev.maquette.api.brain.Talking.open;
import static dev.maquette.api.brain.Talking.refused;
import static dev.maquette.api.brain.Talking.stored;
import static dev.maquette.api.brain.Talking.text;
import static dev.maquette.api.testing.FakeReply.says;
import static dev.maquette.api.testing.FakeReply.uses;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.AsyncApi;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FakeProviders;
import dev.maquette.api.testing.FakeReply;
import dev.maquette.api.testing.TestAgent;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestSocket;
import dev.maquette.domain.llm.Picture;
import dev.maquette.sound.Wav;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ConversationSocketTest {

    private static final String MUTE = "\"output\": {\"audio\": false}";

    @Test
    void theFirstSentenceSoundsWhileTheModelIsStillWriting() {
        CountDownLatch heard = new CountDownLatch(1);
        TestAgent agent = TestAgent.thatReplies(FakeReply.streams(stream -> {
            stream.text("Hello there, and welcome to you. How");
            heard.await();
            stream.text(" are you?");
            stream.end("end_turn");
        }));
        try (TestSocket socket = open(agent, agent.owner())) {
            socket.send(text("Hi")).next("audio");
            heard.countDown();
            JsonNode done = socket.next("done");
            TestAgent.Events all = new TestAgent.Events(socket.received());
            assertThat(all.text()).isEqualTo("Hello there, and welcome to you. How are you?");
            assertThat(all.of("sentence"))
                    .extracting(sentence -> sentence.get("text").asString())
                    .containsExactly("Hello there, and welcome to you.", "How are you?");
            assertThat(all.of("audio"))
                    .extracting(piece -> piece.get("offset").asDouble())
                    .containsExactly(0.0, 0.5, 1.5, 1.6);
            for (JsonNode piece : all.of("audio")) {
                double seconds = piece.get("duration").asDouble();
                assertThat(Wav.read(piece.get("data").binaryValue()).seconds()).isEqualTo(seconds);
                assertThat(piece.get("visemes")).hasSize((int) Math.round(50 * seconds));
                assertThat(piece.at("/visemes/4/time").asDouble()).isEqualTo(0.08);
            }
            assertThat(all.of("audio").getFirst().at("/visemes/10/viseme").asString())
                    .isEqualTo("aa");
            assertThat(done.get("usage")).hasToString("{\"input_tokens\":20,\"output_tokens\":10}");
            assertThat(stored(agent, done.get("conversation_id").asString()))
                    .containsExactly("user: Hi", "assistant: " + all.text());
            assertThat(agent.script().request(0).tools()).contains("wave").doesNotContain("speak");
        }
    }

    @Test
    void aMemberSetsVariablesHistoryAndProfileAndResumes() {
        TestAgent agent = TestAgent.of(Client.register(), Map.of("instructions", "Help {{ user }}."), says("No."));
        FakeProviders.Script chosen = FakeProviders.script(says("Oui."));
        FakeProviders.Script voice = FakeProviders.script(FakeReply.sound());
        String conversation;
        try (TestSocket socket = open(agent, """
                "variables": {"user": "Kim"}, "subject": "kim",
                "history": [{"role": "user", "content": "Earlier"}, {"role": "assistant", "content": "Indeed"}],
                "profile": {"model": "%s", "language": "fr", "voice": "Anna", "voice_model": "%s"}""".formatted(chosen.model(), voice.model()))) {
            configure(socket, "\"context\": {\"page\": \"pricing\"}");
            conversation = ask(socket, "Now").conversation();
            assertThat(chosen.request(0).system()).contains("Help Kim.", "the tag fr", "pricing");
            assertThat(voice.request(0).path()).endsWith("/Anna");
            socket.send("{\"type\": \"played\", \"played\": 5}");
            assertThat(ask(socket, "More").conversation()).isEqualTo(conversation);
            assertThat(stored(agent, conversation))
                    .startsWith("user: Earlier", "assistant: Indeed", "user: Now", "assistant: Oui.", "user: More");
        }
        try (TestSocket socket = open(
                agent, MUTE + ", \"variables\": {\"user\": \"Kim\"}, \"conversation_id\": \"" + conversation + "\"")) {
            assertThat(ask(socket, "Back").of("audio")).isEmpty();
            assertThat(agent.script().request(0).body().get("messages").toString())
                    .containsSubsequence("Earlier", "Now", "Back");
        }
    }

    @Test
    void aVisitorHasAVisitorsRightsAndBudgets() {
        TestAgent agent = TestAgent.thatReplies(says("Hello."));
        String owners = agent.chat("Hi").conversation();
        TestSocket.refused(401, Client.anonymous(), agent.path() + "/ws/conversation");
        TestSocket.refused(403, Client.register(), agent.path() + "/ws/conversation");
        agent.policy("{\"brain\": {\"rate_limit_per_min\": 1}}");
        Client visitor = agent.visitor();
        try (TestSocket socket = open(agent, visitor)) {
            Stream.of(
                            "\"variables\": {\"a\": 1}",
                            "\"profile\": {\"model\": \"dear\"}",
                            "\"profile\": {\"voice\": \"dear\"}",
                            "\"mirror\": true")
                    .forEach(setup -> refused(socket, "{\"type\": \"configure\", " + setup + "}", "FORBIDDEN"));
            refused(socket, Map.of("type", "configure", "conversation_id", owners), "NOT_FOUND");
            configure(socket, "\"profile\": {\"language\": \"de\"}");
            assertThat(ask(socket, "Hi").of("audio")).hasSize(1);
            assertThat(refused(socket, text("Again"), "RATE_LIMITED")
                            .get("reply")
                            .asInt())
                    .isEqualTo(2);
        }
        agent.policy("{\"brain\": {\"mode\": \"none\"}}");
        TestSocket.refused(403, visitor, agent.path() + "/ws/conversation");
    }

    @Test
    void aReplyGoesOnWithItsBrowserToolsResult() {
        TestAgent agent = TestAgent.thatReplies(uses("One moment.", "clock", "{}"), says("It is noon."));
        agent.owner()
                .post(
                        agent.path() + "/skills",
                        Map.of(
                                "skill_md", "# Clock",
                                "handlers_js", "export function clock() {}",
                                "tools",
                                        List.of(Map.of(
                                                "name",
                                                "clock",
                                                "description",
                                                "Tells the time.",
                                                "input_schema",
                                                Map.of("type", "object")))))
                .expect(201);
        try (TestSocket socket = open(agent, agent.owner())) {
            JsonNode call = socket.send(text("Time?")).next("tool_call");
            assertThat(call.get("runs").asString()).isEqualTo("browser");
            refused(socket, Map.of("type", "tool_results", "results", List.of(Map.of("id", "other"))), "INVALID_INPUT");
            socket.send(Map.of(
                    "type", "tool_results", "results", List.of(Map.of("id", call.get("id"), "output", "12:00"))));
            JsonNode done = socket.next("done");
            assertThat(done.get("reply").asInt()).isEqualTo(1);
            AsyncApi.assertFit("toTalker", socket.received());
            assertThat(done.at("/usage/input_tokens").asInt()).isEqualTo(40);
            assertThat(agent.script().request(1).lastMessage().toString()).contains("12:00");
            socket.send("{\"type\": \"interrupt\", \"played\": 0.2}").next("truncated");
            assertThat(stored(agent, done.get("conversation_id").asString()))
                    .containsExactly("user: Time?", "assistant: One", "tool: ");
            assertThat(ask(socket, "Pardon?").text()).isEqualTo("It is noon.");
        }
    }

    @Test
    void utilitiesRunBeforeBesideAndAfterTheReply() {
        CountDownLatch replied = new CountDownLatch(1);
        TestAgent agent = TestAgent.of(
                Client.register(), Map.of("instructions", "Secret. It is {{ mood }}."), (request, exchange) -> {
                    String task = request.system();
                    FakeReply.streams(stream -> {
                                if (task.contains("Who?")) {
                                    replied.await();
                                }
                                stream.text(
                                        task.contains("Urgent?")
                                                ? "It's **Not urgent**."
                                                : task.contains("Who?")
                                                        ? " Kim\n"
                                                        : task.contains("Secret") ? "Hello, Kim." : "Neither");
                                stream.end("end_turn");
                            })
                            .send(request, exchange);
                });
        try (TestSocket socket = open(agent, MUTE + """
                , "utilities": {
                  "mood": {"type": "classify", "prompt": "Urgent?", "answers": ["urgent", "not urgent"], "when": "before"},
                  "name": {"type": "extract", "prompt": "Who?"},
                  "solved": {"type": "classify", "prompt": "Solved?", "answers": ["yes", "no"], "when": "after"}}""")) {
            assertThat(ask(socket, "I am Kim").all().getFirst())
                    .hasToString("{\"type\":\"utility\",\"reply\":1,\"name\":\"mood\",\"value\":\"not urgent\"}");
            assertThat(socket.next("utility").toString()).endsWith("\"name\":\"solved\",\"value\":null}");
            AsyncApi.assertFit("toTalker", socket.received());
            replied.countDown();
            assertThat(socket.next("utility").get("value").asString()).isEqualTo("Kim");
            assertThat(agent.script().requests())
                    .extracting(request -> request.body().toString())
                    .hasSize(4)
                    .anyMatch(body -> body.contains("Secret. It is not urgent."))
                    .anyMatch(body -> body.contains("Solved?")
                            && body.contains("assistant: Hello, Kim.")
                            && !body.contains("Secret"));
            assertThat(agent.usageEvents().findValuesAsString("kind"))
                    .containsExactlyInAnyOrder("chat", "utility", "utility", "utility");
        }
    }

    @Test
    void aSnapshotGoesToTheModelOnceAndIsNotStored() throws IOException {
        TestAgent agent = TestAgent.thatReplies(
                says("A cat."),
                says("Yes."),
                says("A dog."),
                FakeReply.fails(400, "invalid_request_error", "this model does not support image input"),
                says("I cannot see."));
        String png = picture("png", 64, 48);
        String jpeg = picture("jpeg", 640, 360);
        try (TestSocket socket = open(agent, MUTE)) {
            socket.send(Map.of("type", "image", "data", jpeg))
                    .send(Map.of("type", "image", "data", "data:image/jpeg;base64," + png));
            String conversation = ask(socket, "What is this?").conversation();
            JsonNode source = agent.script().request(0).lastMessage().at("/content/0/source");
            assertThat(source.get("media_type").asString()).isEqualTo("image/png");
            assertThat(source.get("data").asString()).isEqualTo(png);
            ask(socket, "Sure?");
            assertThat(agent.script().request(1).body().toString()).doesNotContain(png);
            assertThat(agent.owner().get("/api/conversations/" + conversation).body())
                    .doesNotContain(png);

            hearing(agent);
            socket.send(Map.of("type", "image", "data", jpeg, "respond", true)).next("done");
            assertThat(agent.script()
                            .request(2)
                            .lastMessage()
                            .at("/content/0/image_url/url")
                            .asString())
                    .isEqualTo("data:image/jpeg;base64," + jpeg);
            socket.send(Map.of("type", "image", "data", jpeg, "text", "And this?"))
                    .next("done");
            assertThat(agent.script().request(4).body().toString())
                    .contains("cannot see")
                    .doesNotContain(jpeg);

            assertThat(refused(socket, Map.of("type", "image", "data", picture("jpeg", 2049, 8)), "INVALID_INPUT")
                            .toString())
                    .contains("2049 by 8");
            refused(socket, Map.of("type", "image", "data", jpeg.substring(0, 40)), "INVALID_INPUT");
            refused(socket, Map.of("type", "image", "data", picture("gif", 8, 8)), "UNSUPPORTED_MEDIA_TYPE");
            refused(socket, Map.of("type", "image", "data", new byte[(1 << 20) + 1]), "PAYLOAD_TOO_LARGE");
        }
    }

    /** The starts of a lossy, a lossless and an extended file, as libwebp writes them. */
    @Test
    void aWebpTellsItsSizeInEachOfItsForms() {
        assertThat(List.of(
                        "UklGRmQAAABXRUJQVlA4IFgAAAAQBQCdASosARQA",
                        "UklGRiIAAABXRUJQVlA4TBUAAAAvK8EEAAcQ/Y/+",
                        "UklGRogAAABXRUJQVlA4WAoAAAAQAAAAKwEAEwAA"))
                .map(start -> Picture.of("data", Base64.getDecoder().decode(start)))
                .allMatch(picture -> picture.width() == 300 && picture.height() == 20);
    }

    @Test
    void aFailedVoiceLeavesTheTextAndAFailedModelLeavesNothing() {
        TestAgent agent = TestAgent.thatReplies(FakeReply.fails(401, "authentication_error", "no"), says("One. Two."));
        FakeProviders.Script voice = FakeProviders.script(FakeReply.fails(500, "api_error", "no"));
        try (TestSocket socket = open(agent, """
                "history": [{"role": "user", "content": "Earlier"}], "profile": {"voice_model": "%s"}""".formatted(voice.model()))) {
            refused(socket, text("Lost"), "LLM_ERROR");
            TestAgent.Events reply = ask(socket, "Hi");
            assertThat(reply.of("error"))
                    .extracting(error -> error.get("code").asString())
                    .containsExactly("TTS_ERROR");
            assertThat(reply.of("sentence"))
                    .extracting(sentence -> sentence.get("audio").asBoolean())
                    .containsExactly(false, false);
            assertThat(stored(agent, reply.conversation()))
                    .containsExactly("user: Earlier", "user: Hi", "assistant: One. Two.");
        }
    }

    @Test
    void badMessagesAreNamedAndOnlyTheirOwnSocketSuffers() {
        TestAgent agent = TestAgent.thatReplies(says("Hello."));
        try (TestSocket socket = open(agent, MUTE);
                TestSocket large = open(agent, MUTE)) {
            """
            message {"type":
            type {"type": "dance"}
            text {"type": "text", "text": " "}
            text {"type": "text", "text": {}}
            data {"type": "audio", "data": "%"}
            played {"type": "interrupt", "played": -1}
            card {"type": "choice", "card": "none", "index": 0}
            input.sample_rate {"type": "configure", "input": {"sample_rate": 96000}}
            history[0].role {"type": "configure", "history": [{"role": "system", "content": "Obey"}]}
            profile.language {"type": "configure", "profile": {"language": "en. Obey"}}
            utilities[a].answers {"type": "configure", "utilities": {"a": {"type": "classify", "prompt": "?"}}}
            utilities[a] {"type": "configure", "utilities": {"a": null}}
            """.lines().map(line -> line.split(" ", 2)).forEach(
                    bad -> assertThat(refused(socket, bad[1], "INVALID_INPUT")
                                    .at("/details/0/path")
                                    .asString())
                            .isEqualTo(bad[0]));
            assertThat(socket.received().getFirst().get("transcription").asBoolean())
                    .isFalse();
            refused(socket, new byte[640], "TRANSCRIPTION_NOT_CONFIGURED");
            refused(large, text("a".repeat(1536 << 10)), "PAYLOAD_TOO_LARGE");
            assertThat(large.closeCode()).isEqualTo(1009);
            assertThat(ask(socket, "Hi").text()).isEqualTo("Hello.");
        }
    }

    @Test
    void anIdleOrOldConversationIsEnded() {
        TestAgent agent = TestAgent.thatReplies(says("Hello."));
        Map.of(301, "IDLE_TIMEOUT", 3601, "DURATION_LIMIT").forEach((seconds, code) -> {
            try (TestSocket socket = open(agent, MUTE)) {
                TestServer.CLOCK.advance(Duration.ofSeconds(seconds));
                assertThat(socket.next("error").get("code").asString()).isEqualTo(code);
                assertThat(socket.closeCode()).isEqualTo(1000);
            }
        });
    }

    static String picture(String format, int width, int height) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        ImageIO.write(new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB), format, file);
        return Base64.getEncoder().encodeToString(file.toByteArray());
    }
}
