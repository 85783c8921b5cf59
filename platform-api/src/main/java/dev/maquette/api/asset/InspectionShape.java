package dev.maquette.api.asset;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The inspection, for the OpenAPI document. The engine writes it, and the API passes it on unread. */
@Schema(name = "Inspection", description = "What a model holds and can do, after repair.")
record InspectionShape(
        @Schema(description = "`glb`, `gltf`, `vrm`, `vrma` or `fbx`.", example = "vrm")
        String format,

        @Schema(description = "The program that wrote it.", example = "Blender") @Nullable
        String generator,

        @Schema(description = "For a VRM, `0.x` or `1.0`.") @Nullable
        String vrmVersion,

        Counts counts,
        @Schema(description = "Its own clips.") List<Clip> animations,
        @Schema(description = "Its materials.") List<Material> materials,
        @Schema(description = "Its textures.") List<Texture> textures,

        @Schema(description = "The GPU memory of all textures, each image counted once.", example = "5592404")
        long textureMemoryBytes,

        @Schema(description = "Those that the file declares.", example = "[\"VRMC_vrm\"]")
        List<String> extensions,

        @Nullable Bounds bounds,
        Rig rig,
        @Schema(description = "The morphs' own names.") List<String> morphTargets,

        @Schema(description = "The expressions that change the model.", example = "[\"happy\"]")
        List<String> expressions,

        @Schema(description = "The mouth shapes that work.", example = "[\"aa\"]")
        List<String> visemes,

        @Schema(description = "Whether the mouth can follow speech.")
        boolean lipSync,

        @Nullable License license,
        Rank rank,

        @Schema(description = "What would make it lighter or more able.")
        List<Suggestion> suggestions) {

    @Schema(name = "ModelCounts", description = "How much a model has.")
    record Counts(
            @Schema(description = "With each mesh counted once.", example = "4672")
            long triangles,

            @Schema(description = "With each mesh counted once.", example = "3273")
            long vertices,

            @Schema(description = "Meshes.", example = "1") int meshes,

            @Schema(description = "Materials.", example = "1")
            int materials,

            @Schema(description = "Textures.", example = "1")
            int textures,

            @Schema(description = "In the largest skin.", example = "19")
            int joints,

            @Schema(description = "In the mesh that has most.", example = "0")
            int morphTargets,

            @Schema(description = "With shared vertices counted once.", example = "3273")
            long uniqueVertices,

            @Schema(description = "In the shown scene, for each node and instance.", example = "4672")
            long drawnTriangles,

            @Schema(description = "In the shown scene.", example = "1")
            int drawCalls,

            @Schema(description = "Nodes.", example = "22") int nodes,
            @Schema(description = "Skins.", example = "1") int skins) {}

    @Schema(name = "ModelClip", description = "A clip in the file.")
    record Clip(
            @Schema(description = "Empty if it has none.", example = "Walk")
            String name,

            @Schema(description = "Seconds.", example = "2") double duration,

            @Schema(description = "How many properties it moves.", example = "57")
            int channels) {}

    @Schema(name = "ModelMaterial", description = "A material.")
    record Material(
            @Schema(description = "Empty if it has none.", example = "Skin")
            String name,

            @Schema(description = "`pbr`, `unlit` or `mtoon`.", example = "pbr")
            String type,

            @Schema(description = "How its transparency is drawn.")
            String alphaMode,

            @Schema(description = "Whether back faces are drawn.")
            boolean doubleSided,

            @Schema(description = "Positions in `textures`.", example = "[0]")
            List<Integer> textures) {}

    @Schema(name = "ModelTexture", description = "A texture. One whose image is missing has no type and a size of 0.")
    record Texture(
            @Schema(description = "Empty if it has none.", example = "Skin")
            String name,

            @Schema(description = "The image's type.", example = "image/png") @Nullable
            String mimeType,

            @Schema(description = "Pixels.", example = "1024")
            int width,

            @Schema(description = "Pixels.", example = "1024")
            int height,

            @Schema(description = "In the file.", example = "157013")
            long bytes,

            @Schema(description = "Once decoded, with mipmaps.", example = "5592404")
            long gpuBytes) {}

    @Schema(name = "ModelBounds", description = "The box of the skinned vertices at rest, as x, y and z in metres.")
    record Bounds(
            @Schema(description = "The lowest corner.", example = "[-0.6, 0, -0.2]")
            List<Double> min,

            @Schema(description = "The highest corner.", example = "[0.6, 1.5, 0.2]")
            List<Double> max,

            @Schema(description = "The sides.", example = "[1.2, 1.5, 0.4]")
            List<Double> size) {}

    @Schema(name = "ModelRig", description = "How the skeleton maps to VRM's humanoid bones.")
    record Rig(
            @Schema(description = "The convention that its bones follow.", example = "mixamo")
            String type,

            @Schema(description = "Whether the 15 required bones are mapped.")
            boolean humanoid,

            @Schema(description = "Node names by humanoid bone.", example = "{\"hips\": \"mixamorig:Hips\"}")
            Map<String, String> bones,

            @Schema(description = "The required bones that were not found.")
            List<String> missing) {}

    @Schema(name = "ModelLicense", description = "A VRM's terms of use, in the words of VRM 1.0.")
    record License(
            @Schema(description = "The licence's name.") String name,
            @Schema(description = "Where its text is.") String url,

            @Schema(description = "Where further terms are.")
            String otherUrl,

            @Schema(description = "The model's name.") String title,
            @Schema(description = "Who made it.") List<String> authors,

            @Schema(description = "Whether it may be handed out.")
            boolean allowRedistribution,

            @Schema(description = "Whether its authors must be named.")
            boolean creditRequired,

            @Schema(description = "Who may perform as it.", example = "everyone")
            String avatarPermission,

            @Schema(description = "Who may profit from it.", example = "corporation")
            String commercialUsage,

            @Schema(description = "Whether it may be changed.", example = "prohibited")
            String modification,

            @Schema(description = "Whether it may be shown in excessive violence.")
            boolean allowViolentUsage,

            @Schema(description = "Whether it may be shown in excessively sexual content.")
            boolean allowSexualUsage) {}

    @Schema(name = "ModelRank", description = "An estimate of VRChat's performance rank.")
    record Rank(
            @Schema(description = "`excellent`, `good`, `medium`, `poor` or `very_poor`.", example = "good")
            String pc,

            @Schema(description = "The same for mobile.", example = "poor")
            String mobile,

            @Schema(description = "The figures that keep it from the next better rank.")
            List<Limit> pcLimitedBy,

            @Schema(description = "The same for mobile.") List<Limit> mobileLimitedBy) {}

    @Schema(name = "ModelRankLimit", description = "A figure that decides a rank.")
    record Limit(
            @Schema(description = "What is counted.", example = "triangles")
            String figure,

            @Schema(description = "What the model has.", example = "18000")
            double value,

            @Schema(description = "The most that the better rank allows.", example = "15000")
            double limit,

            @Schema(description = "That rank.", example = "medium")
            String reaches) {}

    @Schema(name = "ModelSuggestion", description = "A way to improve a model.")
    record Suggestion(
            @Schema(description = "A stable name for it.", example = "NO_LIP_SYNC")
            String code,

            @Schema(description = "What to do.") String message) {}
}
