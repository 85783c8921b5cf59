package dev.maquette.integrations.speech;

import dev.maquette.domain.blob.Content;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.ProviderFailure;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.transcription.Transcriber;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import org.apache.hc.client5.http.entity.mime.HttpMultipartMode;
import org.apache.hc.client5.http.entity.mime.MultipartEntityBuilder;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.HttpEntity;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Posts an utterance to {@code /audio/transcriptions} as a form. */
@Component
class OpenAiTranscriber implements Transcriber {

    private static final int MOST_BYTES = 256 << 10;
    private static final Duration TIME_LIMIT = Duration.ofSeconds(30);

    private final Fetcher fetcher;

    OpenAiTranscriber(Fetcher fetcher) {
        this.fetcher = fetcher;
    }

    @Override
    public String transcribe(Connection connection, String model, @Nullable String language, byte[] wav) {
        MultipartEntityBuilder form = MultipartEntityBuilder.create()
                .setMode(HttpMultipartMode.LEGACY)
                .addTextBody("model", model)
                .addTextBody("response_format", "json");
        if (language != null) {
            form.addTextBody("language", language);
        }
        try (HttpEntity entity = form.addBinaryBody("file", wav, ContentType.create("audio/wav"), "speech.wav")
                .build()) {
            ByteArrayOutputStream body = new ByteArrayOutputStream();
            entity.writeTo(body);
            Fetcher.Request request = new Fetcher.Request(
                    connection.baseUrl() + "/audio/transcriptions",
                    connection.credentials(),
                    Content.of(body.toByteArray()),
                    entity.getContentType(),
                    connection.operatorsUrl());
            return fetcher.send(request, MOST_BYTES, TIME_LIMIT, reply -> {
                if (reply.status() != 200) {
                    throw ProviderFailure.of(reply);
                }
                JsonNode text =
                        Json.MAPPER.readTree(reply.body().readAllBytes()).path("text");
                if (!text.isString()) {
                    throw ProviderFailure.broken("the answer had no text");
                }
                return text.asString();
            });
        } catch (FetchException | JacksonException | IOException e) {
            throw ProviderFailure.broken(e.getMessage());
        }
    }
}
