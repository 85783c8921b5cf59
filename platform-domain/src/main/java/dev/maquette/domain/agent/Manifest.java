package dev.maquette.domain.agent;

import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An {@code agent-manifest/0.2} document. Members that mean nothing to us are kept for the owner, and for nobody else. */
public record Manifest(ObjectNode json) {
    static final String SPEC = "agent-manifest/0.2";
    /** The form of a model's name. */
    public static final String NAME_FORM = "[\\w.:/@+-]{1,200}";

    /** A voice goes into a path and an argument, so it has no slash and starts with no hyphen or dot. */
    public static final String VOICE_FORM = "\\w[\\w .()+-]{0,99}";

    public static final String VOICE_PROBLEM = "must be up to 100 letters, digits, spaces and _.()+-";

    private static final int MOST_BYTES = 128 << 10;
    private static final String INSTRUCTIONS = "/brain/instructions";
    private static final String ORCHESTRATION_URL = "/brain/orchestration/url";

    /** What each member that we read must be, in an order that has an object before its members. */
    private static final List<Rule> RULES = List.of(
            oneOf("/spec", SPEC, "agent-manifest/0.1"),
            text("/name", 120),
            text("/description", 2000),
            object("/body"),
            text("/body/uri", 4096),
            text("/body/format", 40),
            object("/brain"),
            oneOf("/brain/provider", "anthropic", "openai", "none"),
            name("/brain/model"),
            text(INSTRUCTIONS, 32_000),
            number("/brain/temperature", 0, 2),
            whole("/brain/maxTokens", 1, 32_000),
            whole("/brain/contextTokens", 4000, 200_000),
            object("/brain/orchestration"),
            new Rule(
                    ORCHESTRATION_URL,
                    value -> value.isString()
                            && value.asString().matches("(?i)(ws|http)s?://[^/?#@\\s]{1,300}([/?][^#\\s]{0,1000})?"),
                    "must be a ws or wss URL with no password"),
            whole("/brain/orchestration/timeoutSeconds", 1, 120),
            whole("/brain/orchestration/secretVersion", 1, 1_000_000),
            new Rule("/brain/orchestration/greet", JsonNode::isBoolean, "must be true or false"),
            object("/voice"),
            object("/voice/tts"),
            oneOf("/voice/tts/provider", "browser", "elevenlabs", "openai", "espeak", "none"),
            new Rule(
                    "/voice/tts/voiceId",
                    value -> value.isString() && value.asString().matches(VOICE_FORM),
                    VOICE_PROBLEM),
            name("/voice/tts/modelId"),
            number("/voice/tts/rate", 0.25, 4),
            number("/voice/tts/pitch", 0, 2),
            text("/voice/tts/lang", 40),
            object("/voice/stt"),
            text("/voice/stt/provider", 40),
            text("/voice/stt/language", 40),
            name("/voice/stt/modelId"),
            object("/memory"),
            text("/memory/mode", 40),
            new Rule(
                    "/skills",
                    value -> value.isArray()
                            && value.size() <= 50
                            && value.valueStream()
                                    .allMatch(skill -> skill.path("uri").isString()),
                    "must be a list of at most 50 objects, each with a uri"));

    private static final List<String> PUBLIC = List.of(
            "/body/uri",
            "/body/format",
            "/brain/provider",
            "/brain/model",
            "/voice/tts/provider",
            "/voice/tts/voiceId",
            "/voice/tts/modelId",
            "/voice/tts/rate",
            "/voice/tts/pitch",
            "/voice/tts/lang",
            "/voice/stt/provider",
            "/voice/stt/language");

    static Manifest empty() {
        return new Manifest(Json.object());
    }

    static Manifest stored(String text) {
        return new Manifest(Json.readObject(text));
    }

    /** Refuses a manifest with the faults that it has. */
    static Manifest checked(JsonNode given) {
        Manifest manifest = new Manifest(Json.requireObject("manifest", given, MOST_BYTES));
        List<Refusal.Detail> faults = RULES.stream()
                .filter(rule -> !Json.isAbsent(given.at(rule.pointer()))
                        && !rule.holds().test(given.at(rule.pointer())))
                .map(rule -> new Refusal.Detail("manifest" + rule.pointer().replace('/', '.'), rule.problem()))
                .toList();
        if (!faults.isEmpty()) {
            throw Refusal.invalid(faults);
        }
        if (given.at("/brain/orchestration").isObject()
                && manifest.orchestrationUrl().isEmpty()) {
            throw Refusal.invalid("manifest.brain.orchestration.url", "is required");
        }
        Template.check("manifest.brain.instructions", manifest.instructions());
        Template.variables("manifest.brain.variables", given.at("/brain/variables"));
        // A manifest that was read, edited and saved names a private avatar by a signed URL, which is no one else's to
        // have.
        if (manifest.textAt("/body/uri").orElse("").matches(".*/api/avatars/[^/]+/model\\.glb\\?token=.*")) {
            manifest.json().withObjectProperty("body").remove("uri");
        }
        return manifest;
    }

    /** Gives the text at a JSON pointer, such as {@code /brain/model}. */
    public Optional<String> textAt(String pointer) {
        return Optional.of(json.at(pointer)).filter(JsonNode::isString).map(JsonNode::asString);
    }

    public Optional<Double> numberAt(String pointer) {
        return Optional.of(json.at(pointer)).filter(JsonNode::isNumber).map(JsonNode::asDouble);
    }

    public String instructions() {
        return textAt(INSTRUCTIONS).orElse("");
    }

    /** Gives the defaults of the instructions' variables. */
    public Map<String, String> variables() {
        return Template.variables("manifest.brain.variables", json.at("/brain/variables"));
    }

    /** Gives the most tokens that a prompt may have. */
    public int contextTokens() {
        return numberAt("/brain/contextTokens").map(Double::intValue).orElse(24_000);
    }

    /** Gives the server that thinks for the agent in the place of a language model. */
    public Optional<String> orchestrationUrl() {
        return textAt(ORCHESTRATION_URL);
    }

    public boolean remembers() {
        return !textAt("/memory/mode").orElse("").equals("none");
    }

    public List<String> skillUris() {
        return json.path("skills")
                .valueStream()
                .map(skill -> skill.path("uri").asString())
                .toList();
    }

    Manifest forStrangers() {
        ObjectNode shown = Json.object();
        for (String pointer : PUBLIC) {
            if (!Json.isAbsent(json.at(pointer))) {
                int last = pointer.lastIndexOf('/');
                shown.withObject(pointer.substring(0, last)).set(pointer.substring(last + 1), json.at(pointer));
            }
        }
        return new Manifest(shown);
    }

    /** Gives the whole document, in which the agent's own name, description and avatar count. */
    ObjectNode completed(String name, String description, @Nullable String modelUrl) {
        ObjectNode whole = json.deepCopy().put("spec", SPEC).put("name", name).put("description", description);
        if (modelUrl != null) {
            whole.withObjectProperty("body").put("uri", modelUrl).put("format", "gltf-binary");
        }
        return whole;
    }

    private static Rule object(String pointer) {
        return new Rule(pointer, JsonNode::isObject, "must be an object");
    }

    private static Rule text(String pointer, int most) {
        return new Rule(
                pointer,
                value -> value.isString() && value.asString().length() <= most,
                "must be a string of at most " + most + " characters");
    }

    private static Rule name(String pointer) {
        return new Rule(
                pointer,
                value -> value.isString() && value.asString().matches(NAME_FORM),
                "must be a name of at most 200 characters, without spaces");
    }

    private static Rule oneOf(String pointer, String... choices) {
        return new Rule(
                pointer,
                value -> value.isString() && List.of(choices).contains(value.asString()),
                "must be one of " + String.join(", ", choices));
    }

    private static Rule number(String pointer, double least, int most) {
        return new Rule(
                pointer,
                value -> value.isNumber() && value.doubleValueOpt().stream().anyMatch(it -> it >= least && it <= most),
                "must be a number from " + least + " to " + most);
    }

    private static Rule whole(String pointer, int least, int most) {
        return new Rule(
                pointer,
                value -> value.isInt() && value.asInt() >= least && value.asInt() <= most,
                "must be a whole number from " + least + " to " + most);
    }

    private record Rule(String pointer, Predicate<JsonNode> holds, String problem) {}
}
