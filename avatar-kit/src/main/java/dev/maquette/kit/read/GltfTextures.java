package dev.maquette.kit.read;

import dev.maquette.kit.codec.Images;
import dev.maquette.kit.model.Image;
import dev.maquette.kit.model.ModelException;
import dev.maquette.kit.model.Texture;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads images and textures. Both lists keep the file's indices, with null for what cannot be used. */
final class GltfTextures {
    private static final Set<Integer> MAG_FILTERS = Set.of(9728, 9729);
    private static final Set<Integer> MIN_FILTERS = Set.of(9728, 9729, 9984, 9985, 9986, 9987);
    private static final Set<Integer> WRAPS = Set.of(Texture.Sampler.CLAMP_TO_EDGE, Texture.Sampler.MIRRORED_REPEAT);

    private final List<@Nullable Image> images = new ArrayList<>();
    private final List<@Nullable Texture> textures = new ArrayList<>();
    private final Set<Image> alternatives = new HashSet<>();
    private final Map<Image, Long> sizes = new HashMap<>();
    private final Report report;

    GltfTextures(JsonNode json, Buffers buffers, Pictures pictures, Report report) {
        this.report = report;
        for (JsonNode image : Json.items(json.path("images"))) {
            images.add(image(image, buffers, pictures));
        }
        // Only now, so that too many pixels are refused before any is decoded.
        images.replaceAll(pictures::ifConvertible);
        for (JsonNode texture : Json.items(json.path("textures"))) {
            textures.add(texture(texture, json.path("samplers").path(Json.index(texture.path("sampler")))));
        }
        for (Texture texture : textures) {
            if (texture != null) {
                alternatives.remove(texture.image);
            }
        }
        pictures.remove(alternatives);
    }

    List<@Nullable Texture> all() {
        return textures;
    }

    List<@Nullable Image> images() {
        return images;
    }

    private @Nullable Image image(JsonNode source, Buffers buffers, Pictures pictures) {
        String pointer = "/images/" + images.size();
        String uri = Json.text(source.path("uri"));
        String name = Json.text(source.path("name"));
        boolean external = !source.has("bufferView") && !uri.isEmpty() && !Uris.isData(uri);
        String label = external ? Uris.display(uri) : Json.quote(name.isEmpty() ? "image " + images.size() : name);
        ByteBuffer bytes;
        try {
            bytes = source.has("bufferView")
                    ? buffers.view(Json.index(source.path("bufferView")))
                    : buffers.resolve(uri);
        } catch (ModelException e) {
            if (e.code().equals(ModelException.LIMIT_EXCEEDED)) {
                throw e;
            }
            pictures.unreadable(label, pointer);
            return null;
        }
        if (bytes == null) {
            pictures.missing(label, pointer + "/uri");
            return null;
        }
        Image image = pictures.add(bytes, label, pointer);
        if (image != null && Json.describe(image, source).name.isEmpty() && external) {
            image.name = Uris.fileName(Uris.paths(uri).iterator().next()).replaceFirst("\\.\\w+$", "");
        }
        return image;
    }

    /** Of a texture's alternative pictures the largest is kept, and of equals the one that needs no extension. */
    private @Nullable Texture texture(JsonNode source, JsonNode sampler) {
        String pointer = "/textures/" + textures.size();
        Texture texture = Json.describe(new Texture(), source);
        for (String holder : List.of("", "/extensions/EXT_texture_webp", "/extensions/KHR_texture_basisu")) {
            Image image = report.resolve(images, source.at(holder).path("source"), pointer + holder + "/source");
            if (image != null) {
                alternatives.add(image);
                if (texture.image == null || pixels(image) > pixels(texture.image)) {
                    texture.image = image;
                }
            }
        }
        texture.extensions.removeAll();
        texture.sampler = new Texture.Sampler(
                oneOf(sampler.path("magFilter"), MAG_FILTERS, 0), oneOf(sampler.path("minFilter"), MIN_FILTERS, 0),
                oneOf(sampler.path("wrapS"), WRAPS, Texture.Sampler.REPEAT),
                        oneOf(sampler.path("wrapT"), WRAPS, Texture.Sampler.REPEAT));
        return texture.image == null ? null : report.at(pointer, texture);
    }

    private long pixels(Image image) {
        return sizes.computeIfAbsent(
                image, key -> Objects.requireNonNull(Images.probe(key.bytes)).pixels());
    }

    private static int oneOf(JsonNode value, Set<Integer> allowed, int fallback) {
        return allowed.contains(Json.index(value)) ? Json.index(value) : fallback;
    }
}
