package dev.maquette.integrations.speech;

import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.Provider;
import dev.maquette.domain.request.Json;
import java.util.Map;
import java.util.Objects;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.ObjectNode;

/** ElevenLabs' text to speech. */
@Component
@Order(1)
class ElevenLabsVoice extends HostedVoice {
    /** The API takes only ids. This is its stock voice, which clients ask for by name. */
    private static final String RACHEL = "21m00Tcm4TlvDq8ikWAM";

    ElevenLabsVoice(Fetcher fetcher) {
        super(Provider.ELEVENLABS, fetcher);
    }

    @Override
    Fetcher.Request request(Connection connection, Utterance utterance) {
        ObjectNode body = Json.object()
                .put("text", utterance.text())
                .put("model_id", Objects.requireNonNullElse(utterance.model(), "eleven_multilingual_v2"));
        body.putObject("voice_settings")
                .put("stability", 0.5)
                .put("similarity_boost", 0.75)
                .put("style", 0.5)
                .put("use_speaker_boost", true)
                .put("speed", Math.clamp(utterance.speed(), 0.7, 1.2));
        String voice = utterance.voice();
        return connection.post(
                "/v1/text-to-speech/" + (voice == null || voice.equalsIgnoreCase("rachel") ? RACHEL : voice)
                        + (utterance.wav() ? "?output_format=pcm_" + PCM_RATE : ""),
                Map.of("Accept", utterance.wav() ? "*/*" : "audio/mpeg"),
                body);
    }
}
