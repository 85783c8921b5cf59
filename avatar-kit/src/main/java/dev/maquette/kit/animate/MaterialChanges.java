package dev.maquette.kit.animate;

import dev.maquette.kit.model.Material;
import dev.maquette.kit.model.TextureSlot;
import dev.maquette.kit.vrm.Expression.ColorType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joml.Vector2fc;
import org.joml.Vector4f;
import org.joml.Vector4fc;
import org.jspecify.annotations.Nullable;

/** What expressions do to materials. As in VRM, each adds its weighted difference from the material's own value. */
final class MaterialChanges {
    /** Without a type, it is the offset and scale of the textures that are pulled. */
    private record Pull(@Nullable ColorType type, Vector4fc target, float weight) {}

    private final Map<Material, List<Pull>> pulls = new HashMap<>();

    void pullColor(Material material, @Nullable ColorType type, Vector4fc target, float weight) {
        pulls.computeIfAbsent(material, key -> new ArrayList<>()).add(new Pull(type, target, weight));
    }

    void pullUv(Material material, Vector2fc offset, Vector2fc scale, float weight) {
        pullColor(material, null, new Vector4f(offset.x(), offset.y(), scale.x(), scale.y()), weight);
    }

    boolean touches(Material material) {
        return pulls.containsKey(material);
    }

    Vector4f color(Material material, @Nullable ColorType type, Vector4fc base) {
        Vector4f value = new Vector4f(base);
        for (Pull pull : pulls.getOrDefault(material, List.of())) {
            if (pull.type == type) {
                value.fma(pull.weight, pull.target).fma(-pull.weight, base);
            }
        }
        return value;
    }

    TextureSlot.Transform uv(Material material, TextureSlot.Transform base) {
        Vector4f value =
                color(material, null, new Vector4f(base.offsetU(), base.offsetV(), base.scaleU(), base.scaleV()));
        return new TextureSlot.Transform(value.x, value.y, base.rotation(), value.z, value.w);
    }
}
