package dev.maquette.domain.orchestration;

import dev.maquette.domain.llm.Prompt;
import dev.maquette.domain.request.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What an orchestration server wants said and shown.
 *
 * @param text with its commands taken out
 * @param cards absent when those that are shown stay, and empty when they go
 * @param variables those that it set, less the cards
 */
public record Directions(String text, @Nullable List<Card> cards, ObjectNode variables) {

    private static final String PUBLIC = "public-";
    private static final int MOST_CHARACTERS = 32_000;
    private static final int MOST_CARDS = 16;
    private static final Pattern COMMAND = Pattern.compile(" ?(?<![\\w@])@([A-Za-z]{1,40})\\(([^()]{0,500})\\)");

    /** Something to show beside the speech. One of type {@code options} has {@code data.options}, each with a label. */
    public record Card(String id, String type, JsonNode data) {

        /** Gives what the user says by choosing an option. */
        public Optional<String> choice(int index) {
            JsonNode option = data.path("options").path(index);
            return Stream.of(option.path("value"), option.path("label"), option)
                    .filter(JsonNode::isValueNode)
                    .map(value -> value.asString(""))
                    .filter(text -> !text.isBlank())
                    .findFirst();
        }
    }

    /** Reads a server's text and variables. Commands that we do not have are left unspoken. */
    static Directions read(String marked, JsonNode given) {
        ObjectNode variables = given instanceof ObjectNode object ? object.deepCopy() : Json.object();
        List<String> offered = variables.propertyNames().stream()
                .filter(name -> name.startsWith(PUBLIC))
                .toList();
        List<Card> cards = null;
        Matcher command = COMMAND.matcher(marked);
        while (command.find()) {
            if (command.group(1).equalsIgnoreCase("hidecards")) {
                cards = List.of();
            } else if (command.group(1).equalsIgnoreCase("showcards")) {
                Stream<String> names = command.group(2).isBlank()
                        ? offered.stream()
                        : Stream.of(command.group(2).split(",")).map(id -> PUBLIC + id.strip());
                cards = Stream.concat(
                                cards == null ? Stream.<Card>empty() : cards.stream(),
                                names.flatMap(name -> card(name, variables.path(name)).stream()))
                        .distinct()
                        .limit(MOST_CARDS)
                        .toList();
            }
        }
        String text = Prompt.clip(command.replaceAll("").strip(), MOST_CHARACTERS);
        return new Directions(text, cards, variables.remove(offered).remove(Requests.OURS));
    }

    private static Optional<Card> card(String name, JsonNode card) {
        return Stream.of(card.path("type"), card.path("component"))
                .filter(JsonNode::isString)
                .findFirst()
                .map(type -> new Card(
                        name.substring(PUBLIC.length()),
                        type.asString(),
                        card.has("data") ? card.get("data") : Json.object()));
    }
}
