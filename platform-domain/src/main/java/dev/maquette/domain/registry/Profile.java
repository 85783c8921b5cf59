package dev.maquette.domain.registry;

import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.text.Folding;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What is shown of a registration file. Members of the wrong type count as absent, and texts are cut to size.
 *
 * @param image an absolute URI that can be fetched, or a data: URI, which may be {@link #abridged}; and so is {@code model}
 */
record Profile(
        String name,
        String description,
        @Nullable String image,
        @Nullable String model,
        boolean active,
        List<ChainAgent.Service> services) {
    static final Profile EMPTY = new Profile("", "", null, null, true, List.of());

    private static final int MOST_SERVICES = 20;
    private static final int LONGEST_ENDPOINT = 500;
    private static final int SEARCHED_DESCRIPTION = 1000;

    /** Controls, halves of surrogate pairs, and the marks that turn the text after them around. */
    private static final Pattern UNSHOWN = Pattern.compile("[\\p{Cc}\\p{Cs}\\u202A-\\u202E\\u2066-\\u2069&&[^\\n\\t]]");

    private static final Pattern RUNS_IN_A_BROWSER = Pattern.compile("(?i)(javascript|vbscript|data|blob|file):");
    private static final Pattern MODEL_FILE =
            Pattern.compile("(?is)data:model/gltf-binary[;,].*|[^?#]*\\.(glb|vrm)([?#].*)?");
    private static final Pattern OTHER_FILE =
            Pattern.compile("(?is)data:.*|[^?#]*\\.(png|jpe?g|gif|webp|avif|svg|gltf|json|html?|mp4)([?#].*)?");
    private static final Pattern MODEL_SERVICE = Pattern.compile("(?i)avatar([-_ ]?3d)?|3d[-_ ]?(avatar|model)");
    private static final Pattern MODEL_VERSION = Pattern.compile("(?i)gltf|glb|vrm");

    static Profile of(JsonNode file, Location location) {
        // Files from before the standard renamed them say "endpoints".
        List<JsonNode> entries = Stream.of("services", "endpoints")
                .map(file::path)
                .filter(JsonNode::isArray)
                .flatMap(JsonNode::valueStream)
                .toList();
        Optional<String> image = Stream.of("image", "image_url")
                .flatMap(member -> location.follow(string(file, member)).stream())
                .findFirst();
        return new Profile(
                line(string(file, "name"), 200),
                text(string(file, "description"), 2000),
                image.filter(link -> !MODEL_FILE.matcher(link).matches()).orElse(null),
                model(file, entries, location).orElse(null),
                !file.path("active").toString().matches("false|\"false\""),
                entries.stream()
                        .flatMap(entry -> service(entry).stream())
                        .distinct()
                        .limit(MOST_SERVICES)
                        .toList());
    }

    /** The standard has no place for a model. A link counts if its label says that it is one, or else its file name. */
    private static Optional<String> model(JsonNode file, List<JsonNode> entries, Location location) {
        Stream<String> labelled = Stream.concat(
                entries.stream()
                        .filter(entry -> MODEL_SERVICE
                                        .matcher(string(entry, "name", "type"))
                                        .matches()
                                || MODEL_VERSION
                                        .matcher(string(entry, "version"))
                                        .lookingAt())
                        .map(Profile::endpoint),
                Stream.of(string(file.path("body"), "uri")));
        Stream<String> others = Stream.concat(
                entries.stream().map(Profile::endpoint),
                Stream.of("model", "model_url", "avatar", "avatar_url", "animation_url", "image")
                        .map(member -> string(file, member)));
        return Stream.concat(
                        labelled.filter(link -> MODEL_FILE.matcher(link).matches()
                                || !OTHER_FILE.matcher(link).matches()),
                        others.filter(link -> MODEL_FILE.matcher(link).matches()))
                .flatMap(link -> location.follow(link).stream())
                .findFirst();
    }

    private static Optional<ChainAgent.Service> service(JsonNode entry) {
        String name = line(string(entry, "name", "type"), 100);
        String endpoint = line(endpoint(entry), LONGEST_ENDPOINT + 1);
        String version = entry.path("version").isNumber() ? entry.get("version").toString() : string(entry, "version");
        boolean fit = !name.isEmpty()
                && !endpoint.isEmpty()
                && endpoint.length() <= LONGEST_ENDPOINT
                && !RUNS_IN_A_BROWSER.matcher(endpoint.replace(" ", "")).lookingAt();
        return fit
                ? Optional.of(new ChainAgent.Service(name, endpoint, version.isEmpty() ? null : line(version, 50)))
                : Optional.empty();
    }

    private static String endpoint(JsonNode entry) {
        return string(entry, "endpoint", "url");
    }

    /** Gives the first of some members that is a string. */
    private static String string(JsonNode object, String... members) {
        return Stream.of(members)
                .map(object::path)
                .filter(JsonNode::isString)
                .map(value -> value.asString().strip())
                .findFirst()
                .orElse("");
    }

    static String line(String text, int most) {
        return text(text.replaceAll("\\s+", " "), most);
    }

    private static String text(String text, int most) {
        String clean = UNSHOWN.matcher(text).replaceAll("").strip();
        return clean.substring(0, clean.offsetByCodePoints(0, Math.min(most, clean.codePointCount(0, clean.length()))));
    }

    /** A page of agents must not carry their files, so a data: URI gives way to its hash. */
    Profile abridged() {
        return new Profile(name, description, abridged(image), abridged(model), active, services);
    }

    private static @Nullable String abridged(@Nullable String link) {
        return link != null && new Location(link).isData() ? "data:," + Tokens.hash(link) : link;
    }

    String searchText() {
        String labels = services.stream().map(ChainAgent.Service::name).collect(Collectors.joining(" "));
        return Folding.fold(name + " " + line(description, SEARCHED_DESCRIPTION) + " " + line(labels, 200))
                .strip();
    }
}
