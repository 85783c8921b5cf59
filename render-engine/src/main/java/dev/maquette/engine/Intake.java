package dev.maquette.engine;

import dev.maquette.engine.draw.Renderer;
import dev.maquette.kit.inspect.Inspector;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.ModelException;
import dev.maquette.kit.read.LoadedModel;
import dev.maquette.kit.validate.Validation;
import dev.maquette.kit.validate.Validator;
import dev.maquette.kit.vrm.Vrm;
import dev.maquette.kit.write.GlbWriter;
import dev.maquette.protocol.ModelFile;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.protocol.Reply;
import dev.maquette.protocol.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Turns an upload into a self-contained model, its reports and its thumbnail, and leaves the model warm. */
final class Intake {
    /** Of a file while it is read and written again. */
    private static final int WORKING_COPIES = 4;

    private final WarmModels models;
    private final Supplier<Renderer> renderer;

    Intake(WarmModels models, Supplier<Renderer> renderer) {
        this.models = models;
        this.renderer = renderer;
    }

    Reply.Processed process(Task.ProcessUpload task, DoubleConsumer progress) throws IOException {
        Path folder = Files.createDirectories(task.outputFolder());
        Path glb = folder.resolve("model.glb");
        Path validation = folder.resolve(Task.ProcessUpload.VALIDATION);
        Path inspection = folder.resolve("inspection.json");
        Path thumbnail = folder.resolve("thumbnail.png");
        boolean complete = false;
        try {
            models.makeRoom(WORKING_COPIES * Files.size(task.upload()));
            Document document = read(task, validation, inspection);
            models.makeRoom(WORKING_COPIES * Files.size(task.upload()) + WarmModel.decodingBytes(document));
            progress.accept(0.4);
            Files.write(glb, GlbWriter.write(document));
            ModelFile model = ModelFile.of(glb);
            progress.accept(0.6);
            boolean avatar = task.kind() == Task.Kind.AVATAR;
            if (avatar) {
                models.get(model.sha256(), () -> document);
                Task.Render render =
                        new Task.Render(task.id(), model, null, Map.of(), RenderParameters.parse(Map.of()), thumbnail);
                new Rendering(render, models, renderer).write(fraction -> progress.accept(0.6 + 0.4 * fraction));
            }
            boolean forbidden = Vrm.of(document)
                    .filter(vrm -> vrm.meta().license().forbidsRedistribution())
                    .isPresent();
            complete = true;
            return new Reply.Processed(task.id(), model, validation, inspection, avatar ? thumbnail : null, forbidden);
        } finally {
            if (!complete) {
                for (Path file : List.of(glb, inspection, thumbnail)) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }

    private static Document read(Task.ProcessUpload task, Path validationFile, Path inspectionFile) throws IOException {
        Validation validation = Validator.checkUpload(task.upload());
        Files.writeString(validationFile, validation.report().toJson().toString());
        LoadedModel model =
                validation.model().orElseThrow(() -> validation.refusal().orElseThrow());
        if (task.kind() == Task.Kind.ANIMATION && !model.document().hasClips()) {
            throw new ModelException(
                    "NO_CLIPS",
                    "The file has no clip that moves anything. Upload a VRMA, or a GLB exported with its animations.");
        }

        Files.writeString(inspectionFile, Inspector.inspect(model).toJson().toString());
        return model.document();
    }
}
