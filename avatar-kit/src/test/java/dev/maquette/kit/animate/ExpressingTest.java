package dev.maquette.kit.animate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Links;
import dev.maquette.kit.model.Material;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.model.TextureSlot;
import dev.maquette.kit.rig.Puppet;
import dev.maquette.kit.testing.Documents;
import dev.maquette.kit.vrm.Expression.ColorType;
import java.util.Map;
import org.joml.Vector4f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ObjectNode;

class ExpressingTest {
    private final Document document = Documents.empty();
    private final Node face = Puppet.face(document, "m0", "m1", "m2");
    private final ObjectNode presets =
            document.extensions.putObject("VRMC_vrm").putObject("expressions").putObject("preset");

    private ObjectNode preset(String name, int morph) {
        ObjectNode preset = presets.putObject(name);
        preset.putArray("morphTargetBinds")
                .addObject()
                .put("index", morph)
                .put("weight", 1)
                .set("node", Links.to(face));
        return preset;
    }

    private Pose express(Map<String, ? extends Number> weights) {
        return Measures.pose(document, Direction.standard().expressions(weights), 0);
    }

    @ParameterizedTest
    @CsvSource({
        "none, false, false, 0.4, 0.4, 0.8", "blend, false, false, 0.25, 0.25, 0.6",
                "block, false, false, 0.01, 0.01, 0", "block, false, false, 0, 0, 0.8",
        "blend, true, false, 0.5, 0, 0.8", "blend, true, false, 0.51, 1, 0", "blend, false, true, 0.1, 0.1, 0",
                "none, false, true, 0.1, 0.1, 1"
    })
    void followsVrmsOverrideAndBinaryRules(
            String rule, boolean binaryHappy, boolean binaryBlink, float asked, float happy, float blink) {
        preset("happy", 0).put("overrideBlink", rule).put("isBinary", binaryHappy);
        preset("blink", 1).put("isBinary", binaryBlink);
        preset("aa", 2);

        assertThat(express(Map.of("happy", asked, "blink", 0.8, "aa", 0.3)).morphWeights(face))
                .containsExactly(new float[] {happy, blink, 0.3f}, within(1e-5f));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "talk"})
    void speechAloneMovesTheMouthAndTheEyesBlink(String animation) {
        preset("blink", 1);
        preset("aa", 2);
        Speaking speech = new Speaking() {
            @Override
            public double end() {
                return 8;
            }

            @Override
            public Map<String, Float> mouth(double seconds) {
                return seconds > 6 ? Map.of("aa", 0.4f) : Map.of();
            }

            @Override
            public double stress(double seconds) {
                return 0;
            }
        };
        Direction direction = Direction.standard().speaking(speech);
        Performance performance =
                Actor.of(document).perform(animation.isEmpty() ? direction : direction.animation(animation));
        int shut = 0;
        for (int frame = 0; frame < 200; frame++) {
            float[] weights = performance.poseAt(frame / 25.0).morphWeights(face);
            assertThat(weights[2]).isEqualTo(frame > 150 ? 0.4f : 0);
            shut += weights[1] > 0.8 ? 1 : 0;
        }
        assertThat(shut).isBetween(3, 12);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBlinkOnlyAddsWhatVroidsSmileLeavesOpen(boolean vrm0) {
        Document vroid = Documents.empty();
        Node head = Puppet.face(vroid, "Fcl_ALL_Joy", "Fcl_EYE_Close");
        if (vrm0) {
            vroid.extensions
                    .putObject("VRM")
                    .putObject("blendShapeMaster")
                    .putArray("blendShapeGroups")
                    .addObject()
                    .put("presetName", "joy")
                    .putArray("binds")
                    .addObject()
                    .put("index", 0)
                    .put("weight", 100)
                    .set("mesh", Links.to(head.mesh));
        }

        Pose pose = Measures.pose(vroid, Direction.standard().expressions(Map.of("happy", 0.75, "blink", 1)), 0);

        assertThat(pose.morphWeights(head)).containsExactly(0.75f, 0.25f);
    }

    @Test
    void aMoodIsBlendedFromPresetsAndAMorphAnswersToItsOwnName() {
        preset("happy", 0).put("overrideMouth", "blend");
        preset("aa", 1);

        assertThat(express(Map.of("excited", 0.5, "m2", 7)).morphWeights(face))
                .containsExactly(new float[] {0.5f, 0.075f, 1}, within(1e-5f));
    }

    @Test
    void movesColoursAndTexturesFromTheirOwnValues() {
        Material material = Documents.material(document, 1, 1, 1);
        ObjectNode angry = presets.putObject("angry");
        angry.putArray("materialColorBinds")
                .addObject()
                .put("type", "shadeColor")
                .set("material", Links.to(material))
                .putArray("targetValue")
                .add(1)
                .add(0)
                .add(0)
                .add(1);
        angry.putArray("textureTransformBinds")
                .addObject()
                .set("material", Links.to(material))
                .putArray("offset")
                .add(1)
                .add(0);

        Pose pose = express(Map.of("angry", 0.25));

        assertThat(pose.color(material, ColorType.SHADE_COLOR, new Vector4f(0, 1, 0, 1)))
                .isEqualTo(new Vector4f(0.25f, 0.75f, 0, 1));
        assertThat(pose.color(material, ColorType.COLOR, new Vector4f(1, 1, 1, 1)))
                .isEqualTo(new Vector4f(1, 1, 1, 1));
        assertThat(pose.uv(material, new TextureSlot.Transform(0, 0, 2, 5, 1)))
                .isEqualTo(new TextureSlot.Transform(0.25f, 0, 2, 4, 1));
        assertThat(express(Map.of()).changes(material)).isFalse();
    }

    @Test
    void aFeelingThatIsAskedForReplacesTheClipsButLetsItSpeak() {
        preset("relaxed", 0);
        preset("sad", 1);
        preset("aa", 2);

        float[] weights = Measures.pose(
                        document, Direction.standard().animation("talk").expressions(Map.of("sad", 1)), 1.1)
                .morphWeights(face);

        assertThat(weights).containsExactly(new float[] {0, 1, 0.6f}, within(0.02f));
    }
}
