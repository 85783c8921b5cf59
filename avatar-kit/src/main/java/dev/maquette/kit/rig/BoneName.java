package dev.maquette.kit.rig;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a node's name says about it, whatever the tool: namespaces, prefixes and numbers are dropped, and the last
 * words are looked up.
 *
 * @param part null when the name is of no body part
 * @param words the name's words without its side, joined
 * @param strangeWords how many words before the part's name are not understood
 * @param control whether it is named like an animator's handle, which counts only if it moves vertices
 */
record BoneName(@Nullable Part part, Side side, String words, int strangeWords, boolean control) {
    /** ARM and LEG do not say which segment: Mixamo's "Leg" is the shin, MMD's the thigh. */
    enum Part {
        HIPS("hips hip pelvis lowerbody 下半身 腰"),
        SPINE(
                "spine chest upperchest chestupper chestlower torso abdomen abdomenlower abdomenupper waist upperbody ribcage ribs belly 上半身"),
        NECK("neck necklower necktwist 首"),
        HEAD("head 頭"),
        JAW("jaw jawroot lowerjaw jawlower 顎 あご"),
        EYE("eye faceeye eyeball 目"),
        SHOULDER("shoulder clavicle collar collarbone scapula 肩"),
        UPPER_ARM("upperarm uparm armupper shldr bicep humerus"),
        ARM("arm 腕"),
        LOWER_ARM("lowerarm lowarm forearm armlower elbow ひじ 肘"),
        HAND("hand wrist 手首"),
        PALM("palm"),
        UPPER_LEG("upperleg upleg legupper thigh femur"),
        LEG("leg 足"),
        LOWER_LEG("lowerleg lowleg leglower shin calf knee tibia ひざ 膝"),
        FOOT("foot ankle 足首"),
        TOES("toe toes toebase ball つま先 足先"),
        THUMB("thumb thumbmetacarpal 親指"),
        INDEX("index pointer 人指 人差指 人差し指"),
        MIDDLE("middle mid 中指"),
        RING("ring 薬指"),
        LITTLE("little pinky pinkie 小指");

        private final String spellings;

        Part(String spellings) {
            this.spellings = spellings;
        }

        List<String> spellings() {
            return List.of(spellings.split(" ", -1));
        }
    }

    private static final Pattern WORD = Pattern.compile("[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[左右]|[^\\p{ASCII}左右]+");
    /** How Maya and 3ds Max spell a character that they do not allow: "hand.L" becomes "handFBXASC046L". */
    private static final Pattern FBX_ESCAPE = Pattern.compile("FBXASC(\\d{3})");

    private static final Pattern JOINED_SIDE = Pattern.compile("(?i)(left|right)");
    private static final Set<String> FILLER = words(
            "mixamorig j bip biped valve def cc base b c d f m x ex bone bn jnt joint bind skin skeleton armature rig bend stretch finger proximal intermediate distal");
    private static final Set<String> CONTROL = words("ik fk mch org ctrl ctl control tweak target pole");
    private static final Set<String> NOT_BODY = words(
            "sec aim roll twist hair skirt cloth sleeve tail ear wing front back hind rear socket slot end collider lid brow");
    private static final Map<String, Part> PARTS = new HashMap<>();

    static {
        for (Part part : Part.values()) {
            part.spellings().forEach(spelling -> PARTS.put(spelling, part));
        }
    }

    static BoneName of(String written) {
        String name = FBX_ESCAPE
                .matcher(written)
                .replaceAll(escape -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1)))));
        String bare = name.substring(Math.max(name.lastIndexOf(':'), name.lastIndexOf('|')) + 1);
        String plain = Normalizer.normalize(bare.substring(Math.max(0, bare.length() - 128)), Normalizer.Form.NFKC);
        Side side = Side.CENTRE;
        boolean control = false;
        List<String> words = new ArrayList<>();
        Matcher matcher = WORD.matcher(JOINED_SIDE.matcher(plain).replaceAll("_$1_"));
        while (matcher.find()) {
            String word = matcher.group().toLowerCase(Locale.ROOT);
            switch (word) {
                case "l", "left", "lf", "左" -> side = Side.LEFT;
                case "r", "right", "rt", "右" -> side = Side.RIGHT;
                default -> {
                    control |= CONTROL.contains(word);
                    if (!FILLER.contains(word) && !CONTROL.contains(word)) {
                        words.add(word);
                    }
                }
            }
        }
        String joined = String.join("", words);
        for (int skipped = 0; skipped < words.size(); skipped++) {
            Part part = PARTS.get(String.join("", words.subList(skipped, words.size())));
            if (part != null) {
                return new BoneName(part, side, joined, skipped, control);
            }
            if (NOT_BODY.contains(words.get(skipped))) {
                break;
            }
        }
        return new BoneName(null, side, joined, 0, control);
    }

    /** Whether every word is understood. */
    boolean exact() {
        return part != null && strangeWords == 0;
    }

    /** Whether it is named like a bone that shares out a limb's twist. */
    boolean twist() {
        return words.contains("twist") || words.contains("roll") || words.contains("捩");
    }

    /** Whether it is named like the marker at the end of a chain. */
    boolean tip() {
        return Stream.of("end", "leaf", "nub", "tip", "null", "先").anyMatch(words::endsWith) && part == null;
    }

    private static Set<String> words(String list) {
        return Set.of(list.split(" ", -1));
    }
}
