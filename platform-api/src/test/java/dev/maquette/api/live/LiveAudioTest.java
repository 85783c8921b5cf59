package dev.maquette.api.live;

import static dev.maquette.api.live.Driven.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AsyncApi;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FakeProviders;
import dev.maquette.api.testing.FakeReply;
import dev.maquette.api.testing.Sounds;
import dev.maquette.api.testing.TestSocket;
import dev.maquette.sound.LipSync;
import dev.maquette.sound.Sound;
import dev.maquette.sound.Wav;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class LiveAudioTest {
    private final Driven agent = Driven.agent("private");
    private final TestSocket viewer = agent.viewer();

    @AfterEach
    void everyMessageFitsTheDocument() {
        viewer.close();
        AsyncApi.assertFit("toViewer", viewer.received());
    }

    @Test
    void chunksOfAnySizeOnTwoReplicasGiveTheSoundAndVisemesOfTheWhole() {
        Sound sound = Sound.silence(0.2, 22_050).then(Sounds.vowel(0.5, 22_050)).then(Sound.silence(0.3, 22_050));
        byte[] pcm = sound.pcm16();
        assertThat(agent.key().post(agent.path("/speak"), null).expect(200).text("/seq"))
                .isEqualTo("1");
        Random random = new Random(9);
        for (int start = 0, turn = 0; start < pcm.length; turn++) {
            int end = Math.min(pcm.length, start + (turn % 5 == 0 ? 1 : random.nextInt(6000)));
            Client door = turn % 2 == 0 ? agent.key() : Driven.onReplica(agent.key());
            send(door, "?seq=1&sample_rate=22050", "audio/pcm", Arrays.copyOfRange(pcm, start, end))
                    .expect(200);
            start = end;
        }
        agent.key().post(agent.path("/audio-done"), null).expect(200);

        assertThat(viewer.next().get("state").asString()).isEqualTo("speaking");
        assertThat(viewer.next()).isEqualTo(json("{'type': 'audio-seq', 'seq': 1}"));
        List<JsonNode> pieces = pieces();
        assertThat(joined(pieces).samples()).isEqualTo(sound.samples());
        assertThat(pieces.stream().flatMap(piece -> piece.findValuesAsString("viseme").stream()))
                .containsExactlyElementsOf(new LipSync(22_050)
                        .push(sound).visemes().stream()
                                .map(frame -> frame.viseme().toString())
                                .toList())
                .contains("aa")
                .endsWith("sil");
    }

    @Test
    void takesWavRawOrAsBase64AndCutsALongOneIntoPieces() {
        Sound longer = Sound.silence(12, 48_000);
        Sound shorter = Sounds.vowel(0.2, 16_000);
        send(agent.key(), "", "audio/wav", Wav.write(longer)).expect(200);
        agent.key()
                .post(
                        agent.path("/audio"),
                        Map.of("data", Base64.getMimeEncoder().encodeToString(Wav.write(shorter))))
                .expect(200);
        agent.post("/audio-done", "{'seq': 1}").expect(200);

        assertThat(viewer.next().get("type").asString()).isEqualTo("audio-seq");
        List<JsonNode> pieces = pieces();
        assertThat(pieces).hasSize(4);
        assertThat(joined(pieces).seconds()).isCloseTo(12.2, within(0.001));
    }

    @Test
    void aNewSpeakInterruptsAndStaleChunksAreRefused() {
        try (TestSocket driver = agent.driver()) {
            assertThat(driver.send(json("{'type': 'speak', 'sample_rate': 16000}"))
                            .next("ack")
                            .get("seq")
                            .asInt())
                    .isEqualTo(1);
            driver.send(new byte[3200]);
            assertThat(viewer.next("audio").get("duration").asDouble()).isEqualTo(0.1);

            assertThat(agent.post("/speak", "{}").text("/seq")).isEqualTo("2");

            assertThat(driver.send(new byte[3200]).next("error").get("code").asString())
                    .isEqualTo("CONFLICT");
        }
        send(agent.key(), "?seq=1", "audio/pcm;rate=16000", new byte[320]).refused(409, "CONFLICT");
        agent.post("/audio-done", "{'seq': 1}").refused(409, "CONFLICT");
        agent.key().post(agent.path("/audio-done?seq=1"), null).refused(409, "CONFLICT");
        agent.post("/audio-done", "{'seq': 2}").expect(200);
        send(agent.key(), "?seq=2", "audio/pcm;rate=16000", new byte[320]).refused(409, "CONFLICT");
        assertThat(viewer.until("audio-done").stream()
                        .map(message -> message.get("type").asString()))
                .containsExactly("state", "audio-seq", "audio-done");
    }

    @Test
    void aTextIsSaidSentenceBySentenceAndThenTheAgentTurnsIdle() {
        assertThat(agent.post("/speak", "{'text': 'Hi you. Bye.', 'emotion': 'happy'}")
                        .expect(200)
                        .text("/seq"))
                .isEqualTo("1");

        assertThat(viewer.next().get("text").asString()).isEqualTo("Hi you. Bye.");
        viewer.next("audio-seq");
        // The fake voice takes 50 ms for a character.
        assertThat(pieces().stream()
                        .map(piece -> Math.round(piece.get("duration").asDouble() / 0.05)))
                .containsExactly(7L, 4L);
        JsonNode after = viewer.next();
        assertThat(List.of(after.get("state").asString(), after.get("emotion").asString()))
                .containsExactly("idle", "happy");
        assertThat(after.get("text").isNull()).isTrue();
    }

    @Test
    void theEndOfATextTakesItsBubbleAwayAndLeavesALaterState() {
        agent.post("/speak", "{'text': 'Hi'}").expect(200);
        agent.push("{'state': 'working'}");

        // The push and the end of the text may come in either order.
        viewer.next("state");
        viewer.next("state");
        JsonNode state = viewer.next("state");
        assertThat(state.get("state").asString()).isEqualTo("working");
        assertThat(state.get("text").isNull()).isTrue();
    }

    @Test
    void aVoiceThatFailsEndsItsSequenceAndOneThatIsMissingLeavesTheBubble() {
        assertThat(agent.post("/speak", "{'text': 'Hello', 'provider': 'openai'}")
                        .expect(200)
                        .text("/warning"))
                .contains("not said aloud");
        assertThat(agent.state().get("text").asString()).isEqualTo("Hello");

        String model =
                FakeProviders.script(FakeReply.fails(400, "invalid", "No")).model();
        agent.owner()
                .patch(
                        agent.path(""),
                        json("{'manifest': {'voice': {'tts': {'provider': 'elevenlabs', 'modelId': '" + model
                                + "'}}}}"))
                .expect(200);
        agent.post("/speak", "{'text': 'Hello'}").refused(502, "TTS_ERROR");
        assertThat(viewer.next("audio-done")).isEqualTo(json("{'type': 'audio-done', 'seq': 2, 'code': 'TTS_ERROR'}"));
    }

    @Test
    void aTextWithNothingToSayEndsLikeAnyOther() {
        agent.post("/speak", "{'text': '🎉'}").expect(200);

        viewer.next("audio-done");
        assertThat(viewer.next("state").get("state").asString()).isEqualTo("idle");
    }

    @Test
    void aSocketTakesAWorkletsBlocksOneByOne() {
        Sound sound = Sounds.vowel(2, 48_000);
        byte[] pcm = sound.pcm16();
        try (TestSocket driver = agent.driver()) {
            driver.send(json("{'type': 'speak', 'sample_rate': 48000}")).next("ack");
            for (int at = 0; at < pcm.length; at += 256) {
                driver.send(Arrays.copyOfRange(pcm, at, at + 256));
            }
            assertThat(driver.send(json("{'type': 'audio-done', 'id': 1}"))
                            .next()
                            .get("type")
                            .asString())
                    .isEqualTo("ack");
        }
        assertThat(joined(pieces().stream().filter(piece -> piece.has("data")).toList())
                        .pcm16())
                .isEqualTo(pcm);
    }

    @Test
    void badAudioIsRefusedWithItsCause() {
        send(agent.key(), "", "audio/wav", new byte[100]).refused(400, "INVALID_INPUT");
        send(agent.key(), "", "audio/pcm", new byte[100]).invalid("sample_rate");
        send(agent.key(), "?sample_rate=96000", "audio/pcm", new byte[100]).invalid("sample_rate");
        send(agent.key(), "", "audio/mpeg", FakeProviders.MP3).refused(415, "UNSUPPORTED_MEDIA_TYPE");
        send(agent.key(), "?sample_rate=8000", "audio/pcm", new byte[61 * 16_000])
                .refused(413, "PAYLOAD_TOO_LARGE");
        send(agent.key(), "?sample_rate=48000", "audio/pcm", new byte[5 << 20]).refused(413, "PAYLOAD_TOO_LARGE");
        agent.post("/audio", "{'data': '#'}").invalid("data");
        agent.post("/audio", "{}").invalid("data");
        agent.key().post(agent.path("/audio"), "{").invalid("body");
        agent.post("/speak", "{'text': 'Hi', 'provider': 'mine'}").invalid("provider");

        agent.push("{}");
        assertThat(viewer.next().get("seq").asInt()).isEqualTo(1);
    }

    private Answer send(Client door, String query, String type, byte[] audio) {
        return door.exchange("POST", agent.path("/audio" + query), type, BodyPublishers.ofByteArray(audio));
    }

    private List<JsonNode> pieces() {
        List<JsonNode> messages = viewer.until("audio-done");
        return messages.subList(0, messages.size() - 1);
    }

    private static Sound joined(List<JsonNode> pieces) {
        Sound whole = null;
        for (JsonNode piece : pieces) {
            Sound next = Wav.read(Base64.getDecoder().decode(piece.get("data").asString()));
            assertThat(piece.get("offset").asDouble()).isCloseTo(whole == null ? 0 : whole.seconds(), within(1e-6));
            whole = whole == null ? next : whole.then(next);
        }
        return whole;
    }
}
