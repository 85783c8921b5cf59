package dev.maquette.kit.vrm;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The 55 humanoid bones of VRM 1.0. A bone is declared after its parent. */
public enum HumanBone {
    HIPS("hips", null, true),
    SPINE("spine", HIPS, true),
    CHEST("chest", SPINE, false),
    UPPER_CHEST("upperChest", CHEST, false),
    NECK("neck", UPPER_CHEST, false),
    HEAD("head", NECK, true),
    LEFT_EYE("leftEye", HEAD, false),
    RIGHT_EYE("rightEye", HEAD, false),
    JAW("jaw", HEAD, false),
    LEFT_UPPER_LEG("leftUpperLeg", HIPS, true),
    LEFT_LOWER_LEG("leftLowerLeg", LEFT_UPPER_LEG, true),
    LEFT_FOOT("leftFoot", LEFT_LOWER_LEG, true),
    LEFT_TOES("leftToes", LEFT_FOOT, false),
    RIGHT_UPPER_LEG("rightUpperLeg", HIPS, true),
    RIGHT_LOWER_LEG("rightLowerLeg", RIGHT_UPPER_LEG, true),
    RIGHT_FOOT("rightFoot", RIGHT_LOWER_LEG, true),
    RIGHT_TOES("rightToes", RIGHT_FOOT, false),
    LEFT_SHOULDER("leftShoulder", UPPER_CHEST, false),
    LEFT_UPPER_ARM("leftUpperArm", LEFT_SHOULDER, true),
    LEFT_LOWER_ARM("leftLowerArm", LEFT_UPPER_ARM, true),
    LEFT_HAND("leftHand", LEFT_LOWER_ARM, true),
    RIGHT_SHOULDER("rightShoulder", UPPER_CHEST, false),
    RIGHT_UPPER_ARM("rightUpperArm", RIGHT_SHOULDER, true),
    RIGHT_LOWER_ARM("rightLowerArm", RIGHT_UPPER_ARM, true),
    RIGHT_HAND("rightHand", RIGHT_LOWER_ARM, true),
    LEFT_THUMB_METACARPAL("leftThumbMetacarpal", LEFT_HAND, false),
    LEFT_THUMB_PROXIMAL("leftThumbProximal", LEFT_THUMB_METACARPAL, false),
    LEFT_THUMB_DISTAL("leftThumbDistal", LEFT_THUMB_PROXIMAL, false),
    LEFT_INDEX_PROXIMAL("leftIndexProximal", LEFT_HAND, false),
    LEFT_INDEX_INTERMEDIATE("leftIndexIntermediate", LEFT_INDEX_PROXIMAL, false),
    LEFT_INDEX_DISTAL("leftIndexDistal", LEFT_INDEX_INTERMEDIATE, false),
    LEFT_MIDDLE_PROXIMAL("leftMiddleProximal", LEFT_HAND, false),
    LEFT_MIDDLE_INTERMEDIATE("leftMiddleIntermediate", LEFT_MIDDLE_PROXIMAL, false),
    LEFT_MIDDLE_DISTAL("leftMiddleDistal", LEFT_MIDDLE_INTERMEDIATE, false),
    LEFT_RING_PROXIMAL("leftRingProximal", LEFT_HAND, false),
    LEFT_RING_INTERMEDIATE("leftRingIntermediate", LEFT_RING_PROXIMAL, false),
    LEFT_RING_DISTAL("leftRingDistal", LEFT_RING_INTERMEDIATE, false),
    LEFT_LITTLE_PROXIMAL("leftLittleProximal", LEFT_HAND, false),
    LEFT_LITTLE_INTERMEDIATE("leftLittleIntermediate", LEFT_LITTLE_PROXIMAL, false),
    LEFT_LITTLE_DISTAL("leftLittleDistal", LEFT_LITTLE_INTERMEDIATE, false),
    RIGHT_THUMB_METACARPAL("rightThumbMetacarpal", RIGHT_HAND, false),
    RIGHT_THUMB_PROXIMAL("rightThumbProximal", RIGHT_THUMB_METACARPAL, false),
    RIGHT_THUMB_DISTAL("rightThumbDistal", RIGHT_THUMB_PROXIMAL, false),
    RIGHT_INDEX_PROXIMAL("rightIndexProximal", RIGHT_HAND, false),
    RIGHT_INDEX_INTERMEDIATE("rightIndexIntermediate", RIGHT_INDEX_PROXIMAL, false),
    RIGHT_INDEX_DISTAL("rightIndexDistal", RIGHT_INDEX_INTERMEDIATE, false),
    RIGHT_MIDDLE_PROXIMAL("rightMiddleProximal", RIGHT_HAND, false),
    RIGHT_MIDDLE_INTERMEDIATE("rightMiddleIntermediate", RIGHT_MIDDLE_PROXIMAL, false),
    RIGHT_MIDDLE_DISTAL("rightMiddleDistal", RIGHT_MIDDLE_INTERMEDIATE, false),
    RIGHT_RING_PROXIMAL("rightRingProximal", RIGHT_HAND, false),
    RIGHT_RING_INTERMEDIATE("rightRingIntermediate", RIGHT_RING_PROXIMAL, false),
    RIGHT_RING_DISTAL("rightRingDistal", RIGHT_RING_INTERMEDIATE, false),
    RIGHT_LITTLE_PROXIMAL("rightLittleProximal", RIGHT_HAND, false),
    RIGHT_LITTLE_INTERMEDIATE("rightLittleIntermediate", RIGHT_LITTLE_PROXIMAL, false),
    RIGHT_LITTLE_DISTAL("rightLittleDistal", RIGHT_LITTLE_INTERMEDIATE, false);

    private static final Map<String, HumanBone> BY_NAME =
            Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(HumanBone::vrmName, Function.identity()));

    private final String vrmName;
    private final @Nullable HumanBone parent;
    private final boolean required;

    HumanBone(String vrmName, @Nullable HumanBone parent, boolean required) {
        this.vrmName = vrmName;
        this.parent = parent;
        this.required = required;
    }

    /** The bone with this VRM 1.0 name, such as {@code leftUpperArm}. */
    public static Optional<HumanBone> named(String vrmName) {
        return Optional.ofNullable(BY_NAME.get(vrmName));
    }

    public String vrmName() {
        return vrmName;
    }

    /** The parent in a complete skeleton, null for the hips. A model may leave out an optional parent. */
    public @Nullable HumanBone parent() {
        return parent;
    }

    /** The nearest bone above this one that is among those given; null when none is. */
    public @Nullable HumanBone parentAmong(Set<HumanBone> present) {
        HumanBone above = parent;
        while (above != null && !present.contains(above)) {
            above = above.parent;
        }
        return above;
    }

    /** Whether this is one of the 15 bones that every VRM 1.0 has. */
    public boolean required() {
        return required;
    }

    /** The same bone on the other side of the body; itself on the centre line. */
    public HumanBone mirrored() {
        String other = vrmName.startsWith("left") ? vrmName.replace("left", "right") : vrmName.replace("right", "left");
        return named(other).orElseThrow();
    }
}
