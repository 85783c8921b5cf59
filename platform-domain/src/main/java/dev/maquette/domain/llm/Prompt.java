package dev.maquette.domain.llm;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.maquette.domain.request.Json;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * All that a model is asked.
 *
 * @param mayUseTools false in a turn's last round, when the tools stay listed only because earlier messages name them
 * @param picture goes with the user's last message
 */
public record Prompt(
        String system,
        List<Message> messages,
        List<Tool> tools,
        boolean mayUseTools,
        int maxTokens,
        @Nullable Double temperature,
        @JsonIgnore @Nullable Picture picture) {

    /** Asks for one piece of work on some material, with no tools. */
    public static Prompt task(String task, String material, int maxTokens) {
        return new Prompt(task, List.of(Message.said(Message.USER, material)), List.of(), false, maxTokens, null, null);
    }

    /** Gives the picture if it goes with the message at this index. */
    public Optional<Picture> pictureAt(int index) {
        return Optional.ofNullable(picture)
                .filter(shown -> messages.get(index).from(Message.USER)
                        && messages.stream().skip(index + 1L).noneMatch(later -> later.from(Message.USER)));
    }

    int pictureTokens() {
        return picture == null ? 0 : picture.tokens();
    }

    /** A tool as the model is told of it. */
    public record Tool(String name, String description, JsonNode inputSchema) {}

    /** Guesses the tokens of a text, or of anything as JSON. Three bytes a token errs high for English, and is about right for Chinese. */
    public static int tokens(Object content) {
        return Math.ceilDiv(bytes(content), 3);
    }

    /** No token is shorter than a byte, so this bounds the tokens. */
    public static int bytes(Object content) {
        return (content instanceof String text ? text : Json.write(content)).getBytes(UTF_8).length;
    }

    /** Cuts a text to a length, between two characters. */
    public static String clip(String text, int longest) {
        if (text.length() <= longest) {
            return text;
        }
        return text.substring(0, Character.isHighSurrogate(text.charAt(longest - 2)) ? longest - 2 : longest - 1) + "…";
    }

    /** Puts someone's text between tags that it cannot close. */
    public static String quoted(String tag, String text) {
        return "<" + tag + ">\n" + text.replace("</", "<\\/") + "\n</" + tag + ">";
    }

    /** Gives the prompt without what a model has said that it cannot take, so that an agent outlives a change of model. */
    Optional<Prompt> without(String complaint) {
        if (temperature != null && complaint.contains("temperature")) {
            return Optional.of(new Prompt(system, messages, tools, mayUseTools, maxTokens, null, picture));
        }
        // Ollama's words, and llama.cpp's.
        if (!tools.isEmpty()
                && Stream.of("does not support tools", "requires --jinja").anyMatch(complaint::contains)) {
            return Optional.of(new Prompt(system, messages, List.of(), false, maxTokens, temperature, picture));
        }
        if (picture != null && complaint.matches("(?is).*(image|vision|multimodal).*")) {
            String blind = system + "\n\nThe user has shown a picture, which you cannot see. Say so if it matters.";
            return Optional.of(new Prompt(blind, messages, tools, mayUseTools, maxTokens, temperature, null));
        }
        return Optional.empty();
    }
}
