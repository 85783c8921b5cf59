package dev.maquette.integrations.llm;

import com.anthropic.core.JsonValue;
import com.anthropic.models.messages.Base64ImageSource;
import com.anthropic.models.messages.ContentBlockParam;
import com.anthropic.models.messages.ImageBlockParam;
import com.anthropic.models.messages.MessageCreateParams;
import com.anthropic.models.messages.MessageParam;
import com.anthropic.models.messages.RedactedThinkingBlockParam;
import com.anthropic.models.messages.TextBlockParam;
import com.anthropic.models.messages.ThinkingBlockParam;
import com.anthropic.models.messages.Tool;
import com.anthropic.models.messages.ToolChoiceNone;
import com.anthropic.models.messages.ToolResultBlockParam;
import com.anthropic.models.messages.ToolUseBlockParam;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.llm.Picture;
import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.proxy.Proxy;
import dev.maquette.domain.request.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Puts a prompt in the SDK's terms. */
final class AnthropicRequest {
    private AnthropicRequest() {}

    static MessageCreateParams of(String model, Prompt prompt) {
        MessageCreateParams.Builder request = MessageCreateParams.builder()
                .model(model)
                .maxTokens(prompt.maxTokens())
                .system(prompt.system());
        for (int index = 0; index < prompt.messages().size(); index++) {
            Message message = prompt.messages().get(index);
            request.addMessage(prompt.pictureAt(index)
                    .map(picture -> showing(picture, message))
                    .orElseGet(() -> message(message)));
        }
        prompt.tools()
                .forEach(tool -> request.addTool(Tool.builder()
                        .name(tool.name())
                        .description(tool.description())
                        .inputSchema(value(tool.inputSchema()))
                        .build()));
        if (!prompt.mayUseTools() && !prompt.tools().isEmpty()) {
            request.toolChoice(ToolChoiceNone.builder().build());
        }
        Double temperature = prompt.temperature();
        if (temperature != null) {
            // Only the API's first version takes one, up to 1. All else that we send is the same in both.
            request.replaceAdditionalHeaders("anthropic-version", Proxy.FIRST_VERSION);
            request.putAdditionalBodyProperty("temperature", JsonValue.from(Math.min(temperature, 1)));
        }
        return request.build();
    }

    private static MessageParam showing(Picture picture, Message message) {
        return MessageParam.ofUserOfContentBlockParams(List.of(
                ContentBlockParam.ofImage(ImageBlockParam.builder()
                        .source(Base64ImageSource.builder()
                                .mediaType(Base64ImageSource.MediaType.of(picture.mediaType()))
                                .data(picture.base64())
                                .build())
                        .build()),
                ContentBlockParam.ofText(
                        TextBlockParam.builder().text(message.content()).build())));
    }

    private static MessageParam message(Message message) {
        boolean own = message.from(Message.ASSISTANT);
        if (message.toolCalls().isEmpty() && message.toolResults().isEmpty()) {
            return own ? MessageParam.ofAssistant(message.content()) : MessageParam.ofUser(message.content());
        }
        List<ContentBlockParam> blocks = new ArrayList<>();
        Optional.ofNullable(message.reasoning()).ifPresent(all -> all.forEach(block -> blocks.add(reasoning(block))));
        if (!message.content().isBlank()) {
            blocks.add(ContentBlockParam.ofText(
                    TextBlockParam.builder().text(message.content()).build()));
        }
        message.toolCalls()
                .forEach(call -> blocks.add(ContentBlockParam.ofToolUse(ToolUseBlockParam.builder()
                        .id(call.id())
                        .name(call.name())
                        .input(value(call.argsObject()))
                        .build())));
        message.toolResults()
                .forEach(result -> blocks.add(ContentBlockParam.ofToolResult(ToolResultBlockParam.builder()
                        .toolUseId(result.id())
                        .content(result.output())
                        .isError(result.isError())
                        .build())));
        return own
                ? MessageParam.ofAssistantOfContentBlockParams(blocks)
                : MessageParam.ofUserOfContentBlockParams(blocks);
    }

    private static ContentBlockParam reasoning(JsonNode block) {
        return block.has("data")
                ? ContentBlockParam.ofRedactedThinking(RedactedThinkingBlockParam.builder()
                        .data(block.path("data").asString(""))
                        .build())
                : ContentBlockParam.ofThinking(ThinkingBlockParam.builder()
                        .thinking(block.path("thinking").asString(""))
                        .signature(block.path("signature").asString(""))
                        .build());
    }

    private static JsonValue value(JsonNode json) {
        return JsonValue.from(Json.MAPPER.treeToValue(json, Object.class));
    }
}
