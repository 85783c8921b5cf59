package dev.maquette.engine.draw;

import dev.maquette.kit.model.TextureSlot;
import dev.maquette.kit.vrm.Expression.ColorType;
import dev.maquette.kit.vrm.MToon;
import java.util.Objects;
import org.joml.Vector4f;
import org.joml.Vector4fc;
import org.jspecify.annotations.Nullable;

/** Turns an MToon material into its surface and its outline. */
final class ToonSurfaces {
    private ToonSurfaces() {}

    static Surface of(PosedMaterial posed, MToon toon) {
        Surface surface = posed.surface(ShaderLibrary.Fragment.MTOON);
        posed.addNormals(surface);
        posed.addEmission(surface);
        MToon.Shade shade = toon.shade();
        surface.set("shadeFactor", posed.color(ColorType.SHADE_COLOR, shade.color(), shade.giEqualization()));
        surface.set(
                "toonFactors",
                shade.shift(),
                PosedMaterial.scale(shade.shiftTexture()),
                shade.toony(),
                toon.rim().lightingMix());
        if (surface.texture("BASE") != null && readsTheSame(shade.texture(), posed.core.baseColorTexture)) {
            surface.define("SHADE_IS_BASE");
        } else {
            posed.map(surface, "SHADE", shade.texture(), TextureRole.COLOR);
        }
        posed.map(surface, "SHADING_SHIFT", shade.shiftTexture(), TextureRole.DATA);
        addRim(posed, toon.rim(), surface);
        return surface;
    }

    /** The hull: the same shading, on back faces pushed out along their normals. */
    static Surface outline(PosedMaterial posed, MToon toon, Viewpoint view, float figureScale) {
        MToon.Outline outline = toon.outline();
        Surface hull = of(posed, toon);
        hull.define("OUTLINE");
        hull.raster = Surface.Raster.HULL;
        hull.set("outlineFactor", posed.color(ColorType.OUTLINE_COLOR, outline.color(), outline.lightingMix()));
        posed.map(hull, "OUTLINE_WIDTH", outline.widthTexture(), TextureRole.DATA);
        if (outline.mode() == MToon.OutlineMode.WORLD_COORDINATES) {
            hull.outline.x = outline.width() * figureScale;
        } else {
            hull.outline.y = outline.width() * view.height / view.focalLength;
        }
        return hull;
    }

    static void animate(PosedMaterial posed, MToon.UvAnimation speed, float time, Surface surface) {
        if (speed.scrollX() != 0 || speed.scrollY() != 0 || speed.rotation() != 0) {
            surface.define("UV_ANIMATED");
            surface.set("uvAnimation", speed.scrollX() * time, speed.scrollY() * time, speed.rotation() * time, 0);
            posed.map(surface, "UV_MASK", speed.mask(), TextureRole.DATA);
        }
    }

    private static void addRim(PosedMaterial posed, MToon.Rim rim, Surface surface) {
        Vector4f matcap = posed.color(ColorType.MATCAP_COLOR, rim.matcapFactor(), rim.lift());
        Vector4f parametric = posed.color(ColorType.RIM_COLOR, rim.color(), rim.fresnelPower());
        surface.set("matcapFactor", matcap);
        surface.set("rimFactor", parametric);
        if (!isBlack(matcap)) {
            posed.map(surface, Surface.MATCAP, rim.matcapTexture(), TextureRole.COLOR);
        }
        if (!isBlack(parametric)) {
            surface.define("PARAMETRIC_RIM");
        }
        if (!isBlack(parametric) || surface.texture(Surface.MATCAP) != null) {
            posed.map(surface, "RIM", rim.texture(), TextureRole.COLOR);
        }
    }

    private static boolean isBlack(Vector4fc color) {
        return color.x() <= 0 && color.y() <= 0 && color.z() <= 0;
    }

    private static boolean readsTheSame(@Nullable TextureSlot one, @Nullable TextureSlot other) {
        return one != null
                && other != null
                && Objects.equals(one.texture.image, other.texture.image)
                && one.texture.sampler.equals(other.texture.sampler)
                && one.texCoord == other.texCoord
                && one.transform.equals(other.transform);
    }
}
