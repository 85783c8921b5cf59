package dev.maquette.api.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.core.io.ClassPathResource;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The hashed files of each of Vite's entries, read from its manifest. */
@Component
public class Bundles {
    static final String FOLDER = "dev/maquette/web/";

    private final Map<String, Bundle> bundles;

    Bundles() {
        try (InputStream in = new ClassPathResource(FOLDER + "manifest.json").getInputStream()) {
            JsonNode manifest = JsonMapper.shared().readTree(in);
            bundles = manifest.valueStream()
                    .filter(chunk -> chunk.path("isEntry").asBoolean(false))
                    .collect(Collectors.toUnmodifiableMap(
                            chunk -> chunk.path("name").asString(), chunk -> bundle(manifest, chunk)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * What a page includes, as paths from the root of the site.
     *
     * @param script a module
     * @param imports the modules that it needs before it runs, which are worth a {@code modulepreload}
     */
    public record Bundle(String script, List<String> imports, List<String> styles) {}

    /** Gives one of the entries that {@code web/vite.config.js} names. */
    public Bundle entry(String name) {
        return Objects.requireNonNull(bundles.get(name), name);
    }

    private static Bundle bundle(JsonNode manifest, JsonNode entry) {
        Set<JsonNode> chunks = new LinkedHashSet<>();
        gather(manifest, entry, chunks);
        return new Bundle(
                path(entry.path("file")),
                chunks.stream().skip(1).map(chunk -> path(chunk.path("file"))).toList(),
                List.copyOf(chunks).reversed().stream()
                        .flatMap(chunk -> chunk.path("css").valueStream())
                        .map(Bundles::path)
                        .distinct()
                        .toList());
    }

    private static void gather(JsonNode manifest, JsonNode chunk, Set<JsonNode> chunks) {
        if (chunks.add(chunk)) {
            chunk.path("imports").forEach(key -> gather(manifest, manifest.path(key.asString()), chunks));
        }
    }

    private static String path(JsonNode file) {
        return "/" + file.asString();
    }
}
