package dev.maquette.kit.inspect;

import dev.maquette.kit.animate.Actor;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Image;
import dev.maquette.kit.model.Links;
import dev.maquette.kit.model.Material;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Says what would make a model lighter or more able, the most useful first. */
final class Suggestions {
    private static final int LARGEST_USEFUL_SIDE = 2048;
    private static final int MANY_TRIANGLES = 70_000;
    private static final int MANY_DRAW_CALLS = 16;
    private static final long MEGABYTE = 1 << 20;

    private final List<Inspection.Suggestion> found = new ArrayList<>();

    /** Whether the model can be posed and can act, and whether it may be published. */
    void abilities(Actor actor, Inspection.Skeleton rig, Inspection.@Nullable License license) {
        if (license != null && !license.allowRedistribution()) {
            add(
                    "LICENSE_RESTRICTED",
                    String.format(
                            Locale.ROOT,
                            "The licence (%s) does not allow redistribution. Keep the avatar private unless you hold the rights.",
                            license.name()));
        }
        if (!actor.document().hasGeometry()) {
            return;
        }
        if (rig.bones().isEmpty() && actor.document().skins.isEmpty()) {
            add(
                    "NO_SKELETON",
                    "The model has no skeleton, so poses and library clips do not apply. Rig it to use it as an avatar.");
            return;
        }
        if (rig.bones().isEmpty()) {
            add(
                    "NOT_HUMANOID",
                    "No joint was found for the bones of a humanoid, so poses and library clips do not apply. If the model is a biped, name its joints as Mixamo or VRM do.");
        } else if (!rig.humanoid()) {
            add(
                    "NOT_HUMANOID",
                    "No joint was found for " + String.join(", ", rig.missing())
                            + ". Poses and library clips move the other bones; ask for pose=relaxed to lower the arms. If the joints exist, name them as Mixamo or VRM do.");
        }
        if (!actor.face().lipSync()) {
            add(
                    "NO_LIP_SYNC",
                    "The mouth cannot follow speech. Add morph targets for VRM's vowels, Oculus' visemes or ARKit's jawOpen, or a bone named jaw.");
        }
        if (rig.humanoid() && !actor.face().expressions().contains("blink")) {
            add(
                    "NO_BLINK",
                    "The eyes cannot blink. Add a morph target named blink, or ARKit's eyeBlinkLeft and eyeBlinkRight.");
        }
    }

    void size(Inspection.@Nullable Bounds bounds, Inspection.Skeleton rig) {
        double longest = bounds == null ? 1 : Collections.max(bounds.size());
        if (rig.humanoid() && (longest > 10 || longest < 0.1)) {
            add(
                    "UNUSUAL_SCALE",
                    String.format(
                            Locale.ROOT,
                            "The avatar measures %.3g m. glTF counts in metres: check the exporter's unit scale.",
                            longest));
        }
    }

    void geometry(Document document, Inspection.Counts counts) {
        if (counts.drawnTriangles() > MANY_TRIANGLES) {
            add(
                    "MANY_TRIANGLES",
                    String.format(
                            Locale.ROOT,
                            "%,d triangles are drawn, and an avatar rarely needs more than %,d. Optimize with the mobile preset, or decimate the meshes.",
                            counts.drawnTriangles(),
                            MANY_TRIANGLES));
        }
        if (counts.drawCalls() > MANY_DRAW_CALLS) {
            add(
                    "MANY_DRAW_CALLS",
                    String.format(
                            Locale.ROOT,
                            "The model takes %,d draw calls. Join meshes that share a material, and put small textures into one atlas.",
                            counts.drawCalls()));
        }
        Set<Material> used = new HashSet<>(Links.all(document, Material.class));
        document.meshes.forEach(mesh -> mesh.primitives.forEach(primitive -> used.add(primitive.material)));
        long unused = document.materials.stream()
                .filter(material -> !used.contains(material))
                .count();
        if (unused > 0) {
            add(
                    "UNUSED_MATERIALS",
                    String.format(
                            Locale.ROOT,
                            "No mesh uses %d of the %d materials. Optimizing removes them with their textures.",
                            unused,
                            counts.materials()));
        }
    }

    void textures(TextureSurvey survey) {
        List<Inspection.TextureSummary> images = survey.ofMaterials();
        List<Inspection.TextureSummary> large = images.stream()
                .filter(image -> Math.max(image.width(), image.height()) > LARGEST_USEFUL_SIDE)
                .toList();
        if (!large.isEmpty()) {
            add(
                    "LARGE_TEXTURES",
                    String.format(
                            Locale.ROOT,
                            "Textures larger than %d pixels take %d MB of GPU memory (%d of %d). Scale them down; the web and mobile presets do so.",
                            LARGEST_USEFUL_SIDE,
                            large.stream()
                                            .mapToLong(Inspection.TextureSummary::gpuBytes)
                                            .sum()
                                    / MEGABYTE,
                            large.size(),
                            images.size()));
        }
        long png = images.stream()
                .filter(image -> Image.PNG.equals(image.mimeType()))
                .mapToLong(Inspection.TextureSummary::bytes)
                .sum();
        if (png > 2 * MEGABYTE) {
            add(
                    "HEAVY_PNG_TEXTURES",
                    String.format(
                            Locale.ROOT,
                            "PNG textures make up %.1f MB of the download. The web preset stores them as WebP, which is much smaller.",
                            (double) png / MEGABYTE));
        }
    }

    void rank(Rank rank, Inspection.Skeleton rig) {
        if (rig.humanoid() && rank.mobile().equals(Ranking.VERY_POOR)) {
            String steps = rank.mobileLimitedBy().stream()
                    .map(limit -> limit.figure().replace('_', ' ') + " from " + plain(limit.value()) + " to "
                            + plain(limit.limit()))
                    .collect(Collectors.joining(", "));
            add(
                    "TOO_HEAVY_FOR_MOBILE",
                    String.format(Locale.ROOT, "VRChat would hide this avatar on mobile. Reduce %s.", steps));
        }
    }

    List<Inspection.Suggestion> all() {
        return List.copyOf(found);
    }

    private static String plain(double value) {
        return String.format(Locale.ROOT, value == Math.rint(value) ? "%,.0f" : "%,.1f", value);
    }

    private void add(String code, String message) {
        found.add(new Inspection.Suggestion(code, message));
    }
}
