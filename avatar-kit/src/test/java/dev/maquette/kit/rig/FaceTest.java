package dev.maquette.kit.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Mesh;
import dev.maquette.kit.model.Primitive;
import dev.maquette.kit.read.ModelReader;
import dev.maquette.kit.testing.Corpus;
import dev.maquette.kit.testing.Documents;
import dev.maquette.kit.testing.LookAlikes;
import dev.maquette.kit.vrm.ExpressionPreset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FaceTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            happy; mouthSmileLeft mouthSmileRight eyeBlinkLeft; mouthSmileLeft mouthSmileRight
            blink; eyeBlink_L eyeBlink_R jawOpen; eyeBlink_L eyeBlink_R
            blinkLeft; Eye_Blink_L Eye_Blink_R; Eye_Blink_L
            lookLeft; eyeLookOutLeft eyeLookOutRight eyeLookInLeft eyeLookInRight; eyeLookOutLeft eyeLookInRight
            aa; jawOpen viseme_aa viseme_O; viseme_aa
            aa; blendShape1.jawOpen blendShape1.jawLeft; blendShape1.jawOpen
            ih; viseme_E viseme_I; viseme_I
            oh; vrc.v_oh vrc.v_ou; vrc.v_oh
            ee; vrc.v_e vrc.v_ih; vrc.v_e
            viseme_PP; vrc.v_pp vrc.v_ff; vrc.v_pp
            aa; blendShape1.vrc_v_aa blendShape1.vrc_blink; blendShape1.vrc_v_aa
            blink; Body_VRC_v_aa Body_VRC_blink; Body_VRC_blink
            aa; Bob_v_aa Bob_v_ih Bob_v_ou Bob_v_oh Bob_blink; Bob_v_aa
            blink; Bob_v_aa Bob_v_ih Bob_v_ou Bob_v_oh Bob_blink; Bob_blink
            ou; Say_A Say_I Say_U Say_E Say_O; Say_U
            ee; Lip_A Lip_E Smile Frown Blink; Lip_E
            ih; viseme_O Blink; viseme_O
            blinkRight; vrc.blink_left vrc.blink_right; vrc.blink_right
            sad; Face.M_F00_000_00_Fcl_ALL_Sorrow Face.M_F00_000_00_Fcl_BRW_Sorrow; Face.M_F00_000_00_Fcl_ALL_Sorrow
            ou; Fcl_MTH_U Fcl_MTH_Up; Fcl_MTH_U
            happy; Frown Smile.001; Smile.001
            joy; Happy Sad; Happy
            aa; MTH_A MTH_I; MTH_A
            blink; あ まばたき; まばたき
            concerned; Sad Angry; Sad
            excited; Smile MouthOpen Blink; Smile MouthOpen
            Big Nose; BigNose big_ears; BigNose
            Smile; Smile Fcl_ALL_Joy; Smile
            eyeBlinkLeft; Blink_L Blink_R; Blink_L
            aa; CTRL_expressions_jawOpen CTRL_expressions_jawFwd CTRL_expressions_eyeBlinkL CTRL_expressions_eyeBlinkR Basis; CTRL_expressions_jawOpen
            happy; Bob__eCTRLSmile Bob__eCTRLFrown Bob__eCTRLBlink Bob__eCTRLAngry; Bob__eCTRLSmile
            blinkLeft; face.ai_eyeUpperClose_L face.ai_eyeUpperClose_50_L face.ai_eyeLowerClose_L face.ai_eyeUpperClose_R; face.ai_eyeUpperClose_L face.ai_eyeLowerClose_L
            happy; mouthSmileLeft mouthSmileRight eyeBlinkLeft eyeBlinkRight Tail_Happy Tail_Sad Tail_Up Tail_Down; mouthSmileLeft mouthSmileRight
            """)
    void oneNameFindsTheRightMorphsOfEachConvention(String name, String morphs, String expected) {
        Document document = Documents.empty();
        Mesh mesh = Puppet.face(document, morphs.split(" ", -1)).mesh;

        List<Face.Share> shares = Face.of(document).resolve(name).orElseThrow();

        assertThat(shares.stream()
                        .flatMap(share -> share.expression().morphs().stream())
                        .map(bind -> mesh.targetNames.get(bind.index())))
                .containsExactlyInAnyOrder(expected.split(" ", -1));
    }

    @Test
    void letteredVariantsAreNoVowels() {
        Document document = Documents.empty();
        Puppet.face(document, "Outfit_A", "Outfit_B", "Outfit_C", "Outfit_D", "Outfit_E");

        assertThat(Face.of(document).lipSync()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "valid-asian-f-casual.glb",
                "vrm0-chill-penguin.vrm",
                "vrm0-cool-banana.vrm",
                "vrm0-cool-loops.vrm",
                "vrm0-godette.vrm"
            })
    void everyRealAvatarWithMouthMorphsHasTheFiveVowels(String file) {
        Face face = Face.of(ModelReader.read(Corpus.file("avatars/" + file)).document());

        assertThat(face.visemes()).contains("aa", "ih", "ou", "ee", "oh");
        assertThat(face.expressions().contains("blink"))
                .as("only the penguin's blink morph moves nothing")
                .isEqualTo(!file.contains("penguin"));
    }

    @Test
    void arKitAndOculusMorphsGiveEveryPresetMoodAndViseme() {
        Face face = Face.of(LookAlikes.readyPlayerMe(0.05f));

        assertThat(face.expressions())
                .containsAll(Face.moods())
                .containsAll(Arrays.stream(ExpressionPreset.values())
                        .filter(preset -> preset != ExpressionPreset.NEUTRAL)
                        .map(ExpressionPreset::vrmName)
                        .toList());
        assertThat(face.visemes()).hasSize(15);
        assertThat(face.lipSync()).isTrue();
    }

    @Test
    void aStandInIsUsedButNotReported() {
        Document document = Documents.empty();
        Puppet.face(document, "mouthOpen");
        Face face = Face.of(document);

        assertThat(face.visemes()).containsExactly("aa");
        assertThat(face.resolve("oh")).isPresent();
        assertThat(face.resolve("neutral")).contains(List.of());
        assertThat(face.resolve("happy")).isEmpty();
    }

    @Test
    void morphsThatMoveNothingDoNotCount() {
        Document document = Documents.empty();
        Primitive primitive =
                Puppet.face(document, "Blink", "jawOpen").mesh.primitives.getFirst();
        primitive.targets.set(1, Map.of("POSITION", Accessor.ofFloats(Accessor.Type.VEC3, new float[12])));
        Face face = Face.of(document);

        assertThat(face.expressions()).containsExactly("blink");
        assertThat(face.lipSync()).isFalse();
    }
}
