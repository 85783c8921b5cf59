package dev.maquette.kit.read;

import dev.maquette.kit.codec.AssimpScene;
import dev.maquette.kit.codec.Images;
import dev.maquette.kit.codec.Pixels;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Material;
import dev.maquette.kit.model.Texture;
import dev.maquette.kit.model.TextureSlot;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lwjgl.assimp.AIMaterial;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.AIString;
import org.lwjgl.assimp.AITexture;
import org.lwjgl.assimp.Assimp;
import org.lwjgl.system.MemoryStack;

/** Converts FBX materials, with their embedded or accompanying textures. */
final class FbxMaterials {
    /** Phong exponents are seldom chosen with care, and a high one would make skin look wet. */
    private static final float LEAST_ROUGHNESS = 0.4f;

    private record Cutout(@Nullable Texture color, Texture opacity) {}

    private final List<AIMaterial> sources;
    private final Map<String, AITexture> embedded = new HashMap<>();
    private final Document document;
    private final Resources resources;
    private final Pictures pictures;
    private final Budget budget;
    private final Map<Integer, Material> materials = new HashMap<>();
    private final Map<String, Optional<Texture>> textures = new HashMap<>();
    private final Map<Cutout, Optional<Texture>> cutouts = new HashMap<>();

    FbxMaterials(AIScene scene, Document document, Resources resources, Pictures pictures, Budget budget) {
        this.sources = AssimpScene.list(scene.mMaterials(), AIMaterial::create);
        this.document = document;
        this.resources = resources;
        this.pictures = pictures;
        this.budget = budget;
        List<AITexture> all = AssimpScene.list(scene.mTextures(), AITexture::create);
        for (int i = 0; i < all.size(); i++) {
            String path = all.get(i).mFilename().dataString();
            embedded.put("*" + i, all.get(i));
            embedded.put(path, all.get(i));
            embedded.putIfAbsent(Uris.fileName(path), all.get(i));
        }
    }

    Material get(int index) {
        return materials.computeIfAbsent(index, key -> convert(sources.get(key)));
    }

    private Material convert(AIMaterial source) {
        Material material = new Material();
        document.materials.add(material);
        try (MemoryStack stack = MemoryStack.stackPush()) {
            AIString name = AIString.calloc(stack);
            Assimp.aiGetMaterialString(source, Assimp.AI_MATKEY_NAME, 0, 0, name);
            material.name = name.dataString();
        }
        // FBX does not say which side shows, and the tools that write it draw both.
        material.doubleSided = true;
        material.baseColorTexture = slot(source, Assimp.aiTextureType_BASE_COLOR, Assimp.aiTextureType_DIFFUSE);
        material.normalTexture = slot(source, Assimp.aiTextureType_NORMALS, Assimp.aiTextureType_NORMAL_CAMERA);
        material.emissiveTexture = slot(source, Assimp.aiTextureType_EMISSIVE, Assimp.aiTextureType_EMISSION_COLOR);
        // In FBX a texture replaces the colour; it does not multiply it.
        if (material.baseColorTexture == null) {
            float[] color = fractions(
                    source,
                    Assimp.AI_MATKEY_BASE_COLOR,
                    fractions(source, Assimp.AI_MATKEY_COLOR_DIFFUSE, 0.8f, 0.8f, 0.8f));
            material.baseColorFactor.set(color[0], color[1], color[2], 1);
        }
        material.emissiveFactor.set(
                material.emissiveTexture != null
                        ? new float[] {1, 1, 1}
                        : fractions(source, Assimp.AI_MATKEY_COLOR_EMISSIVE, 0, 0, 0));
        material.metallicFactor = fractions(source, Assimp.AI_MATKEY_METALLIC_FACTOR, 0)[0];
        material.roughnessFactor =
                Math.max(LEAST_ROUGHNESS, fractions(source, Assimp.AI_MATKEY_ROUGHNESS_FACTOR, 0.8f)[0]);
        TextureSlot mask = slot(source, Assimp.aiTextureType_OPACITY);
        float opacity = fractions(source, Assimp.AI_MATKEY_OPACITY, 1)[0];
        if (mask != null) {
            TextureSlot color = material.baseColorTexture;
            cutouts.computeIfAbsent(new Cutout(color == null ? null : color.texture, mask.texture), this::combine)
                    .ifPresent(texture -> {
                        material.baseColorTexture = color == null ? mask : color;
                        material.baseColorTexture.texture = texture;
                        // Hair and skin often share a material, which blending would draw in the wrong order.
                        material.alphaMode = Material.AlphaMode.MASK;
                        material.alphaCutoff = 0.3f;
                    });
        } else if (opacity > 0 && opacity < 1) {
            // Exporters disagree on the sense of the factor, so a material that would be invisible is meant to be
            // opaque.
            material.baseColorFactor.w = opacity;
            material.alphaMode = Material.AlphaMode.BLEND;
        }
        return material;
    }

    private static float[] fractions(AIMaterial source, String key, float... fallback) {
        float[] values = fallback.clone();
        Assimp.aiGetMaterialFloatArray(source, key, 0, 0, values, new int[] {values.length});
        for (int i = 0; i < values.length; i++) {
            values[i] = Float.isNaN(values[i]) ? fallback[i] : Math.clamp(values[i], 0, 1);
        }
        return values;
    }

    /** The texture of the first of these types that the material has. */
    private @Nullable TextureSlot slot(AIMaterial source, int... types) {
        try (MemoryStack stack = MemoryStack.stackPush()) {
            AIString path = AIString.calloc(stack);
            for (int type : types) {
                if (Assimp.aiGetMaterialString(source, Assimp._AI_MATKEY_TEXTURE_BASE, type, 0, path)
                                != Assimp.aiReturn_SUCCESS
                        || path.length() == 0) {
                    continue;
                }
                Optional<Texture> texture = textures.computeIfAbsent(path.dataString(), this::load);
                if (texture.isPresent()) {
                    TextureSlot slot = new TextureSlot(texture.get());
                    float[] uv = {0, 0, 1, 1};
                    Assimp.aiGetMaterialFloatArray(
                            source, Assimp._AI_MATKEY_UVTRANSFORM_BASE, type, 0, uv, new int[] {uv.length});
                    // FBX counts V from the bottom.
                    if (Vectors.zeroNonFinite(uv, 1).isEmpty()) {
                        slot.transform = new TextureSlot.Transform(uv[0], 1 - uv[3] - uv[1], 0, uv[2], uv[3]);
                    }
                    return slot;
                }
            }
            return null;
        }
    }

    private Optional<Texture> load(String path) {
        String name = Uris.fileName(path);
        boolean unnamed = name.isEmpty() || name.equals(".");
        AITexture inside = embedded.getOrDefault(path, embedded.get(name));
        ByteBuffer bytes = inside != null && inside.mHeight() == 0 && inside.mWidth() > 0
                ? inside.pcDataCompressed()
                : resources.file(path.replace('\\', '/'));
        if (bytes == null) {
            // Blender writes "." for a picture that was never saved to a file.
            pictures.missing(
                    unnamed ? "of the material " + Json.quote(document.materials.getLast().name) : Json.quote(name),
                    "");
            return Optional.empty();
        }
        if (inside == null) {
            budget.addInput(name, bytes.remaining());
        }
        return add(bytes, name);
    }

    private Optional<Texture> add(ByteBuffer bytes, String name) {
        return Optional.ofNullable(pictures.ifConvertible(pictures.add(bytes, Json.quote(name), "")))
                .map(image -> {
                    image.name = name.replaceFirst("\\.\\w+$", "");
                    document.textures.add(new Texture(image));
                    return document.textures.getLast();
                });
    }

    /** The colour with the opacity map as its alpha; none when nothing is cut out. */
    private Optional<Texture> combine(Cutout cutout) {
        Pixels mask = pictures.decode(Objects.requireNonNull(cutout.opacity().image));
        if (mask == null || cutout.opacity().equals(cutout.color())) {
            return mask == null || mask.isOpaque() ? Optional.empty() : Optional.of(cutout.opacity());
        }
        Pixels color = cutout.color() == null ? null : pictures.decode(Objects.requireNonNull(cutout.color().image));
        if (color == null) {
            color = new Pixels(mask.width(), mask.height(), new byte[mask.rgba().length]);
            Arrays.fill(color.rgba(), (byte) -1);
        }
        int channel = mask.isOpaque() ? 1 : 3;
        for (int y = 0; y < color.height(); y++) {
            int row = y * mask.height() / color.height() * mask.width();
            for (int x = 0; x < color.width(); x++) {
                color.rgba()[(y * color.width() + x) * 4 + 3] =
                        mask.rgba()[(row + x * mask.width() / color.width()) * 4 + channel];
            }
        }
        return color.isOpaque() ? Optional.empty() : add(ByteBuffer.wrap(Images.png(color)), "cutout");
    }
}
