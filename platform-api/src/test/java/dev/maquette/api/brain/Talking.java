package dev.maquette.api.brain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.AsyncApi;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FakeProviders;
import dev.maquette.api.testing.FakeReply;
import dev.maquette.api.testing.Sounds;
import dev.maquette.api.testing.TestAgent;
import dev.maquette.api.testing.TestSocket;
import dev.maquette.domain.request.Json;
import dev.maquette.sound.Sound;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** What the tests of the conversation socket share. */
final class Talking {

    private Talking() {}

    static TestSocket open(TestAgent agent, Client who) {
        TestSocket socket = who.socket(agent.path() + "/ws/conversation");
        assertThat(socket.next().get("type").asString()).isEqualTo("ready");
        return socket;
    }

    /** Opens the owner's socket, configured with the members of a JSON object. */
    static TestSocket open(TestAgent agent, String setup) {
        return configure(open(agent, agent.owner()), setup);
    }

    static TestSocket configure(TestSocket socket, String setup) {
        JsonNode message = Json.readObject("{\"type\": \"configure\", " + setup + "}");
        AsyncApi.assertFit("fromTalker", List.of(message));
        JsonNode answer = socket.send(message).next();
        assertThat(answer.get("type").asString()).as("%s", answer).isEqualTo("configured");
        return socket;
    }

    static Map<String, Object> text(String text) {
        return Map.of("type", "text", "text", text);
    }

    /** Says something, and gives the messages up to the reply's end. */
    static TestAgent.Events ask(TestSocket socket, String text) {
        return new TestAgent.Events(socket.send(text(text)).until("done"));
    }

    static JsonNode refused(TestSocket socket, Object message, String code) {
        JsonNode error = socket.send(message).next("error");
        assertThat(error.get("code").asString()).as("%s", error).isEqualTo(code);
        return error;
    }

    /** Gives a stored conversation as lines of role and words. */
    static List<String> stored(TestAgent agent, String conversation) {
        return agent.owner()
                .get("/api/conversations/" + conversation)
                .expect(200)
                .json()
                .get("messages")
                .valueStream()
                .map(message -> message.get("role").asString() + ": "
                        + message.get("content").asString())
                .toList();
    }

    /** Gives the workspace a server with OpenAI's API, which thinks for the agent and hears these words in turn. */
    static FakeProviders.Script hearing(TestAgent agent, FakeReply... heard) {
        FakeProviders.Script ear = FakeProviders.script(heard);
        agent.owner()
                .send("PUT", "/api/providers/openai", Map.of("base_url", FakeProviders.url(), "api_key", "own"))
                .expect(200);
        manifest(
                agent,
                Map.of(
                        "brain",
                        Map.of("model", agent.script().model()),
                        "voice",
                        Map.of("stt", Map.of("modelId", ear.model()))));
        return ear;
    }

    static void manifest(TestAgent agent, Map<String, Object> manifest) {
        agent.owner().send("PATCH", agent.path(), Map.of("manifest", manifest)).expect(200);
    }

    static FakeReply words(String text) {
        return FakeReply.whole(200, "application/json", Json.write(Map.of("text", text)));
    }

    /** Gives a second of voice between two silences. */
    static byte[] utterance(int rate) {
        return Sound.silence(0.5, rate)
                .then(Sounds.vowel(1, rate))
                .then(Sound.silence(0.8, rate))
                .pcm16();
    }
}
