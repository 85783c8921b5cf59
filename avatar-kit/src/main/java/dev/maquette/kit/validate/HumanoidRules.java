package dev.maquette.kit.validate;

import dev.maquette.kit.vrm.HumanBone;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** The humanoid bones of a VRM or a VRM Animation: complete, distinct, and nested as in a body. */
final class HumanoidRules {
    private static final Map<String, HumanBone> NAMES = names(false);
    private static final Map<String, HumanBone> LEGACY_NAMES = names(true);

    private final Hierarchy hierarchy;
    private final Map<String, HumanBone> names;
    /** The index that assigns each bone. */
    private final Map<HumanBone, Part> assigned = new EnumMap<>(HumanBone.class);

    private final Map<Part, HumanBone> boneOfNode = new HashMap<>();

    private HumanoidRules(Hierarchy hierarchy, boolean legacyThumbs) {
        this.hierarchy = hierarchy;
        this.names = legacyThumbs ? LEGACY_NAMES : NAMES;
    }

    /** Checks the map of VRM 1.0 and VRMA, and gives the bone of each node. */
    static Map<Part, HumanBone> check(Part humanBones, Hierarchy hierarchy) {
        // Exporters from before the final 1.0 name the thumbs as 0.x does, and loaders accept that.
        boolean legacyThumbs = humanBones.has("leftThumbIntermediate") || humanBones.has("rightThumbIntermediate");
        HumanoidRules rules = new HumanoidRules(hierarchy, legacyThumbs);
        humanBones.parts().forEach(entry -> rules.assign(entry.key(), entry, entry.get("node")));
        return rules.checkSkeleton(humanBones);
    }

    /** The same for the list of VRM 0.x. */
    static Map<Part, HumanBone> checkLegacy(Part humanBones, Hierarchy hierarchy) {
        HumanoidRules rules = new HumanoidRules(hierarchy, true);
        humanBones.parts().forEach(entry -> rules.assign(entry.text("bone"), entry.get("bone"), entry.get("node")));
        return rules.checkSkeleton(humanBones);
    }

    private static Map<String, HumanBone> names(boolean legacy) {
        Map<String, HumanBone> names = new LinkedHashMap<>();
        for (HumanBone bone : HumanBone.values()) {
            String name = bone.vrmName();
            names.put(
                    legacy
                            ? name.replace("ThumbProximal", "ThumbIntermediate").replace("Metacarpal", "Proximal")
                            : name,
                    bone);
        }
        return names;
    }

    private void assign(String name, Part nameAt, Part index) {
        HumanBone bone = names.get(name);
        if (bone == null) {
            nameAt.report(Code.VRM_BONE_UNKNOWN, name, Spelling.suggest(name, names.keySet(), "Remove the entry."));
            return;
        }
        if (!index.target().valid()) {
            return;
        }
        if (assigned.putIfAbsent(bone, index) != null) {
            nameAt.report(Code.VRM_BONE_DUPLICATE, "The bone \"" + name + "\" is assigned twice.");
            return;
        }
        HumanBone other = boneOfNode.putIfAbsent(index.target(), bone);
        if (other != null) {
            index.report(
                    Code.VRM_BONE_DUPLICATE,
                    "Node " + index.whole() + " is both \"" + other.vrmName() + "\" and \"" + name + "\".");
        }
    }

    private Map<Part, HumanBone> checkSkeleton(Part humanBones) {
        for (HumanBone bone : HumanBone.values()) {
            Part index = assigned.get(bone);
            if (index != null) {
                checkBone(bone, index);
            } else if (bone.required()) {
                humanBones.report(Code.VRM_REQUIRED_BONE_MISSING, bone.vrmName());
            }
        }
        return boneOfNode;
    }

    private void checkBone(HumanBone bone, Part index) {
        HumanBone parent = bone.parentAmong(assigned.keySet());
        Part above = parent == null ? null : assigned.get(parent);
        if (parent != null && above != null && !hierarchy.contains(above.target(), index.target())) {
            index.report(Code.VRM_BONE_HIERARCHY, bone.vrmName(), parent.vrmName());
        }
        if (Arrays.stream(index.target().numbers("scale")).anyMatch(scale -> scale <= 0)) {
            index.target().get("scale").report(Code.VRM_BONE_SCALE, bone.vrmName());
        }
    }
}
