package dev.maquette.api.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.maquette.domain.request.Json;
import dev.maquette.sound.Wav;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;

/** One answer of a fake provider, in the form of whichever API was asked. A whole one costs 20 tokens in and 10 out. */
public interface FakeReply {
    void send(FakeProviders.Seen request, HttpExchange exchange) throws IOException;

    static FakeReply says(String text) {
        return uses(text);
    }

    /** Says something, and then calls tools: a name and its arguments as JSON, and so on. */
    static FakeReply uses(String text, String... calls) {
        return (request, exchange) -> {
            if (!request.body().path("stream").asBoolean(false)) {
                whole(200, "application/json", """
                        {"id": "msg_1", "type": "message", "role": "assistant", "content": [{"type": "text", "text": %s}],
                         "stop_reason": "end_turn", "usage": {"input_tokens": 20, "output_tokens": 10}}""".formatted(Json.write(text))).send(request, exchange);
                return;
            }
            FakeStream stream = new FakeStream(request, exchange);
            stream.text(text);
            for (int index = 0; index < calls.length; index += 2) {
                stream.call(calls[index], calls[index + 1]);
            }
            stream.end(calls.length > 0 ? "tool_use" : "end_turn");
        };
    }

    static FakeReply streams(Steps steps) {
        return (request, exchange) -> {
            try {
                steps.take(new FakeStream(request, exchange));
            } catch (InterruptedException e) {
                throw new IOException(e);
            }
        };
    }

    static FakeReply fails(int status, String type, String message, String... headers) {
        return (request, exchange) -> {
            for (int index = 0; index < headers.length; index += 2) {
                exchange.getResponseHeaders().set(headers[index], headers[index + 1]);
            }
            whole(
                            status,
                            "application/json",
                            Json.write(Map.of("type", "error", "error", Map.of("type", type, "message", message))))
                    .send(request, exchange);
        };
    }

    static FakeReply whole(int status, String contentType, String body) {
        return (request, exchange) -> {
            exchange.getResponseHeaders().set("Content-Type", contentType);
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        };
    }

    /** Speech in the format that was asked for. As samples it is {@link Sounds#vowel}, 50 ms for each character. */
    static FakeReply sound() {
        return (request, exchange) -> {
            String text = request.body()
                    .path(request.body().has("text") ? "text" : "input")
                    .asString("");
            String type = "audio/mpeg";
            byte[] bytes = FakeProviders.MP3;
            if ("output_format=pcm_24000".equals(exchange.getRequestURI().getQuery())) {
                type = "audio/pcm";
                bytes = Sounds.vowel(0.05 * text.length(), 24_000).pcm16();
            } else if (request.body().path("response_format").asString("").equals("wav")) {
                type = "audio/wav";
                bytes = Wav.write(Sounds.vowel(0.05 * text.length(), 24_000));
                // The real service streams, and so states no lengths.
                ByteBuffer.wrap(bytes).putInt(4, -1).putInt(40, -1);
            }
            exchange.getResponseHeaders().set("Content-Type", type);
            exchange.sendResponseHeaders(200, bytes.length);
            exchange.getResponseBody().write(bytes);
        };
    }

    /** What a test does with a stream. */
    interface Steps {
        void take(FakeStream stream) throws IOException, InterruptedException;
    }
}
