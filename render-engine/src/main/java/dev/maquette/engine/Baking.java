package dev.maquette.engine;

import dev.maquette.engine.dress.Coloring;
import dev.maquette.engine.dress.Mount;
import dev.maquette.engine.frame.Outline;
import dev.maquette.engine.frame.Subject;
import dev.maquette.engine.playback.PlaybackFile;
import dev.maquette.kit.animate.Actor;
import dev.maquette.kit.animate.Direction;
import dev.maquette.kit.animate.Pose;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.vrm.Vrm;
import dev.maquette.kit.vrm.VrmVersion;
import dev.maquette.protocol.Accessory;
import dev.maquette.protocol.ModelFile;
import dev.maquette.protocol.RenderParameters.Framing;
import dev.maquette.protocol.Reply;
import dev.maquette.protocol.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.joml.Matrix4f;

/** Writes the playback file of a dressed avatar. It draws nothing, so it needs no OpenGL. */
final class Baking {
    private Baking() {}

    static Reply.Rendered write(Task.Playback task, WarmModels models, DoubleConsumer progress) throws IOException {
        WarmModel avatar = models.colored(task.model(), task.parameters().appearance());
        Actor actor = avatar.actor();
        Pose pose = actor.perform(Direction.standard()).poseAt(0);
        PlaybackFile playback = new PlaybackFile(actor);
        if (Coloring.changes(
                models.get(task.model()).document(), task.parameters().appearance())) {
            models.makeRoom(3 * Files.size(task.model().path()));
            playback.includeModel();
        }
        List<String> warnings = new ArrayList<>();
        List<Subject.Prop> props = new ArrayList<>();
        for (Accessory accessory : task.parameters().appearance().accessories()) {
            ModelFile file = task.accessories().get(accessory.avatarId());
            if (file == null) {
                continue;
            }
            WarmModel worn = models.get(file);
            Document document = worn.document();
            Optional<Vrm> vrm = Vrm.of(document);
            if (vrm.filter(data -> data.meta().license().forbidsRedistribution())
                    .isPresent()) {
                warnings.add("The licence of the accessory " + accessory.avatarId() + " forbids handing it out.");
                continue;
            }
            Mount mount = new Mount(actor, accessory);
            boolean turned = vrm.filter(data -> data.version() == VrmVersion.V0).isPresent();
            playback.wear(
                    Files.readAllBytes(file.path()),
                    turned ? new Matrix4f().scaling(-1, 1, -1) : new Matrix4f(),
                    mount,
                    pose);
            props.add(new Subject.Prop(worn.actor().restPose(), mount.placement(pose)));
        }
        for (Framing framing : Framing.values()) {
            Subject subject = new Subject(framing, avatar::head);
            subject.add(pose, props);
            if (!subject.isEmpty()) {
                playback.frame(framing, Outline.of(subject));
            }
        }
        try (StagedFile file = new StagedFile(task.output())) {
            Files.write(file.path(), playback.finish(() -> progress.accept(0.5)));
            file.commit();
        }
        return new Reply.Rendered(task.id(), 0, 0, 0, warnings, null);
    }
}
