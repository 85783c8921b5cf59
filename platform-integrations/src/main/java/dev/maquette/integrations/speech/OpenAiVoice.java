package dev.maquette.integrations.speech;

import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.Provider;
import dev.maquette.domain.request.Json;
import java.util.Map;
import java.util.Objects;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/** OpenAI's speech API, as other servers offer it too. */
@Component
@Order(2)
class OpenAiVoice extends HostedVoice {
    OpenAiVoice(Fetcher fetcher) {
        super(Provider.OPENAI, fetcher);
    }

    @Override
    Fetcher.Request request(Connection connection, Utterance utterance) {
        return connection.post(
                "/audio/speech",
                Map.of(),
                Json.object()
                        .put("model", Objects.requireNonNullElse(utterance.model(), "tts-1"))
                        .put("input", utterance.text())
                        .put("voice", Objects.requireNonNullElse(utterance.voice(), "alloy"))
                        .put("response_format", utterance.wav() ? "wav" : "mp3")
                        .put("speed", utterance.speed()));
    }
}
