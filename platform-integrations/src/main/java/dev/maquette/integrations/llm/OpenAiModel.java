package dev.maquette.integrations.llm;

import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.llm.LanguageModel;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.llm.Picture;
import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.llm.Tally;
import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.Provider;
import dev.maquette.domain.provider.ProviderFailure;
import dev.maquette.domain.request.Json;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** OpenAI's chat completions, as Ollama, llama.cpp and many gateways serve them too. */
@Component
class OpenAiModel implements LanguageModel {
    private static final long MOST_BYTES = 32 << 20;
    private static final Duration TIME_LIMIT = Duration.ofMinutes(10);

    private final Fetcher fetcher;

    OpenAiModel(Fetcher fetcher) {
        this.fetcher = fetcher;
    }

    @Override
    public Provider provider() {
        return Provider.OPENAI;
    }

    @Override
    public Completion complete(Connection connection, String model, Prompt prompt, Tally tally, Consumer<String> text) {
        Fetcher.Request request = connection.post("/chat/completions", Map.of(), body(connection, model, prompt));
        try {
            return fetcher.send(request, MOST_BYTES, TIME_LIMIT, reply -> {
                if (reply.status() != 200) {
                    throw ProviderFailure.of(reply);
                }
                tally.accepted();
                Completion completion = new OpenAiAnswer(tally, text).read(reply);
                awaitEnd(reply.body());
                return completion;
            });
        } catch (FetchException | JacksonException e) {
            throw ProviderFailure.broken(e.getMessage());
        }
    }

    /** Only a connection that was read to its end serves again, but a server that is slow to end it is not waited for. */
    private static void awaitEnd(InputStream body) {
        CompletableFuture.supplyAsync(() -> isAtEnd(body), Thread::startVirtualThread)
                .completeOnTimeout(false, 50, TimeUnit.MILLISECONDS)
                .join();
    }

    private static boolean isAtEnd(InputStream body) {
        try {
            return body.readNBytes(16).length < 16;
        } catch (IOException | FetchException cut) {
            return false;
        }
    }

    private static ObjectNode body(Connection connection, String model, Prompt prompt) {
        ObjectNode body = Json.object().put("model", model).put("stream", true);
        body.putObject("stream_options").put("include_usage", true);
        // OpenAI's newer models refuse the old name, and many other servers know no other.
        boolean openAi = connection.baseUrl().matches("https://[^/]*\\bopenai\\.(azure\\.)?com/.*");
        body.put(openAi ? "max_completion_tokens" : "max_tokens", prompt.maxTokens());
        Optional.ofNullable(prompt.temperature()).ifPresent(temperature -> body.put("temperature", temperature));
        ArrayNode messages = body.putArray("messages");
        messages.addObject().put("role", "system").put("content", prompt.system());
        for (int index = 0; index < prompt.messages().size(); index++) {
            Message message = prompt.messages().get(index);
            prompt.pictureAt(index)
                    .ifPresentOrElse(picture -> show(picture, message, messages), () -> add(message, messages));
        }
        for (Prompt.Tool tool : prompt.tools()) {
            body.withArrayProperty("tools")
                    .addObject()
                    .put("type", "function")
                    .putObject("function")
                    .put("name", tool.name())
                    .put("description", tool.description())
                    .set("parameters", tool.inputSchema());
        }
        return prompt.mayUseTools() || prompt.tools().isEmpty() ? body : body.put("tool_choice", "none");
    }

    private static void show(Picture picture, Message message, ArrayNode messages) {
        ArrayNode parts = messages.addObject().put("role", message.role()).putArray("content");
        parts.addObject()
                .put("type", "image_url")
                .putObject("image_url")
                .put("url", "data:" + picture.mediaType() + ";base64," + picture.base64());
        parts.addObject().put("type", "text").put("text", message.content());
    }

    private static void add(Message message, ArrayNode messages) {
        if (message.from(Message.TOOL)) {
            message.toolResults()
                    .forEach(result -> messages.addObject()
                            .put("role", "tool")
                            .put("tool_call_id", result.id())
                            .put("content", (result.isError() ? "Error: " : "") + result.output()));
            return;
        }
        ObjectNode said = messages.addObject().put("role", message.role()).put("content", message.content());
        message.toolCalls()
                .forEach(call -> said.withArrayProperty("tool_calls")
                        .addObject()
                        .put("id", call.id())
                        .put("type", "function")
                        .putObject("function")
                        .put("name", call.name())
                        .put("arguments", call.argsObject().toString()));
    }
}
