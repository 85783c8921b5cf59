package dev.maquette.kit.animate;

import static dev.maquette.kit.vrm.HumanBone.HEAD;
import static dev.maquette.kit.vrm.HumanBone.JAW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Node;
import dev.maquette.kit.rig.Puppet;
import dev.maquette.kit.testing.Documents;
import java.util.Map;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JawTest {
    private final Puppet puppet = new Puppet();
    private final Node jaw = puppet.extra(puppet.get(HEAD), "CC_Base_JawRoot", 0, 0, 0.02f);
    private final Node chin = puppet.extra(jaw, "Chin", 0, 0, 0.1f);

    private double degreesOpen(Actor actor, String name) {
        Pose pose =
                actor.perform(Direction.standard().expressions(Map.of(name, 1))).poseAt(0);
        Vector3f line = pose.world(chin)
                .getTranslation(new Vector3f())
                .sub(pose.world(jaw).getTranslation(new Vector3f()));
        return Math.toDegrees(Math.atan2(-line.y, line.z));
    }

    @ParameterizedTest
    @CsvSource({"aa, 14", "oh, 9.8", "ee, 7", "ou, 5.88", "ih, 4.2", "PP, 0"})
    void eachVisemeLowersTheChinWhateverTheAxesAndFacing(String viseme, double degrees) {
        puppet.randomAxes().armature.rotation.rotateY((float) Math.PI);
        Actor actor = Actor.of(puppet.skinned());

        assertThat(actor.face().lipSync()).isTrue();
        assertThat(degreesOpen(actor, viseme)).isCloseTo(degrees, within(0.1));
    }

    @Test
    void aPlayerGetsTheTurnAsANudge() {
        Repertoire.Nudge nudge =
                new Repertoire(Actor.of(puppet.skinned())).nudges().get("jaw");

        assertThat(nudge.shifts()).extracting(Repertoire.Shift::node).containsExactly(jaw);
        assertThat(Math.toDegrees(nudge.shifts().getFirst().rotation().angle())).isCloseTo(14, within(0.1));
    }

    @Test
    void aMorphComesFirst() {
        Document document = puppet.skinned();
        Puppet.face(document, "jawOpen");
        Actor actor = Actor.of(document);

        assertThat(degreesOpen(actor, "aa")).isCloseTo(0, within(0.1));
        assertThat(new Repertoire(actor).nudges()).doesNotContainKey("jaw");
    }

    @Test
    void hairThatAVrmCallsItsJawAndAJawThatCarriesNothingDoNotSpeak() {
        jaw.name = "Hair_Front";
        puppet.bones.put(JAW, jaw);
        puppet.declareVrm();
        Documents.node(puppet.document, puppet.get(HEAD), "Jaw", 0, 0, 0);

        assertThat(Actor.of(puppet.skinned()).face().lipSync()).isFalse();
    }
}
