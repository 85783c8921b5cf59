package dev.maquette.engine.draw;

import dev.maquette.kit.model.Image;
import dev.maquette.kit.model.Material;
import dev.maquette.kit.model.TextureSlot;
import dev.maquette.kit.vrm.Expression.ColorType;
import dev.maquette.kit.vrm.MToon;
import java.util.Set;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.joml.Vector4f;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A material of one figure, with what its expressions change. It fills in surfaces. */
final class PosedMaterial {
    /** The material as the document has it. */
    final Material material;
    /** Where base colour, alpha, normals and emission come from: for VRM 0.x, the converted material. */
    final Material core;

    final @Nullable MToon toon;
    private final Figure figure;
    private final Set<String> warnings;

    PosedMaterial(Figure figure, Material material, Set<String> warnings) {
        this.figure = figure;
        this.material = material;
        this.warnings = warnings;
        toon = figure.model().toons.get(material);
        core = toon == null ? material : toon.surface();
    }

    /** A colour after expressions, with a number in the fourth place. */
    Vector4f color(ColorType type, Vector3fc own, float fourth) {
        return figure.pose().color(material, type, new Vector4f(own, 1)).setComponent(3, fourth);
    }

    /** A surface with the base colour, alpha mode and sidedness. */
    Surface surface(ShaderLibrary.Fragment shader) {
        Surface surface = new Surface(shader);
        surface.doubleSided = core.doubleSided;
        surface.vertexColors = toon == null;
        surface.set("baseFactor", figure.pose().color(material, ColorType.COLOR, core.baseColorFactor));
        surface.set("surfaceFactors", core.alphaCutoff, scale(core.normalTexture), scale(core.occlusionTexture), 0);
        boolean opaque = core.alphaMode == Material.AlphaMode.OPAQUE;
        map(surface, "BASE", core.baseColorTexture, opaque ? TextureRole.COLOR : TextureRole.CUTOUT);
        if (core.alphaMode == Material.AlphaMode.MASK) {
            surface.define("MASK");
            surface.queue = Surface.MASK_QUEUE;
        } else if (core.alphaMode == Material.AlphaMode.BLEND) {
            surface.define("BLEND");
            surface.blended = true;
            surface.writesDepth = toon != null && toon.transparentWithZWrite();
            surface.queue = (surface.writesDepth ? Surface.DEPTH_WRITING_BLEND_QUEUE : Surface.BLEND_QUEUE)
                    + (toon == null ? 0 : toon.renderQueueOffset());
        }
        return surface;
    }

    void addNormals(Surface surface) {
        surface.needsNormals = true;
        map(surface, "NORMAL", core.normalTexture, TextureRole.DATA);
    }

    void addEmission(Surface surface) {
        float strength = number(material.extension("KHR_materials_emissive_strength"), "emissiveStrength", 1)
                * number(material.extension("VRMC_materials_hdr_emissiveMultiplier"), "emissiveMultiplier", 1);
        Vector4f emission =
                color(ColorType.EMISSION_COLOR, core.emissiveFactor, 0).mul(strength);
        surface.set("emissiveFactor", emission);
        if (emission.lengthSquared() > 0) {
            map(surface, "EMISSIVE", core.emissiveTexture, TextureRole.COLOR);
        }
    }

    /** Adds a texture, if the slot has one that can be read. */
    void map(Surface surface, String name, @Nullable TextureSlot slot, TextureRole role) {
        Image image = slot == null ? null : slot.texture.image;
        if (slot == null || image == null) {
            return;
        }
        if (figure.model().textures.info(image).isEmpty()) {
            warnings.add("A texture of the material \"" + material.name + "\" is damaged and was left out.");
            return;
        }
        TextureSlot.Transform transform =
                name.equals(Surface.MATCAP) ? slot.transform : figure.pose().uv(material, slot.transform);
        var key = new ModelTextures.Key(image, role);
        if (!surface.add(new Surface.TextureUse(name, key, slot.texture.sampler, slot.texCoord, transform))) {
            warnings.add("The material \"" + material.name + "\" uses more than " + Surface.MOST_UV_SETS
                    + " sets of texture coordinates; the textures of the others were left out.");
        }
    }

    static float scale(@Nullable TextureSlot slot) {
        return slot == null ? 1 : slot.scale;
    }

    static float number(JsonNode object, String name, float absent) {
        return number(object.path(name), absent);
    }

    static Vector3f vector(JsonNode object, String name, float absent) {
        JsonNode array = object.path(name);
        return new Vector3f(
                number(array.path(0), absent), number(array.path(1), absent), number(array.path(2), absent));
    }

    /** None of the numbers that lights and materials are given here may be negative. */
    private static float number(JsonNode value, float absent) {
        return value.isNumber() ? (float) Math.clamp(value.asDouble(absent), 0, 1e12) : absent;
    }
}
