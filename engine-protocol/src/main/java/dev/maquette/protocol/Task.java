package dev.maquette.protocol;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A line to the engine. Tasks run one at a time, in order, and each ends with one {@link Reply.Outcome}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(Task.ProcessUpload.class),
    @JsonSubTypes.Type(Task.Render.class),
    @JsonSubTypes.Type(Task.Playback.class),
    @JsonSubTypes.Type(Task.Optimize.class),
    @JsonSubTypes.Type(Task.ExportBuiltIns.class),
    @JsonSubTypes.Type(Task.Cancel.class)
})
public sealed interface Task {
    /** Chosen by the caller and repeated in the replies. */
    String id();

    /** What an upload is meant to be. */
    enum Kind {
        AVATAR,
        ANIMATION
    }

    /**
     * Reads an upload, writes the files of {@link Reply.Processed} into {@code outputFolder} and keeps the model warm.
     * No file beside the upload is ever opened. A refused file still leaves its {@code validation.json} there.
     */
    record ProcessUpload(String id, Kind kind, Path upload, Path outputFolder) implements Task {
        /** The report that a file which the validator refuses leaves in the folder, though the task has failed. */
        public static final String VALIDATION = "validation.json";
    }

    /**
     * Draws a picture into {@code output}.
     *
     * @param animation the library animation that the parameters name; null for a built-in one or none
     * @param accessories the file of each {@code avatar_id} that the parameters name
     * @param parameters with the saved appearance already merged by {@link RenderParameters#over}
     * @param sound a sound file for the avatar to speak, with parameters from {@link SpokenRender}
     */
    record Render(
            String id,
            ModelFile model,
            @Nullable ModelFile animation,
            Map<String, ModelFile> accessories,
            RenderParameters parameters,
            @Nullable Path sound,
            Path output)
            implements Task {
        /** A render without sound. */
        public Render(
                String id,
                ModelFile model,
                @Nullable ModelFile animation,
                Map<String, ModelFile> accessories,
                RenderParameters parameters,
                Path output) {
            this(id, model, animation, accessories, parameters, null, output);
        }
    }

    /** Writes what a browser needs to play a model in the parameters' appearance, and answers as a render does. */
    record Playback(
            String id, ModelFile model, Map<String, ModelFile> accessories, RenderParameters parameters, Path output)
            implements Task {}

    /** Writes a smaller GLB to {@code output}. */
    record Optimize(String id, ModelFile model, OptimizeOptions options, Path output) implements Task {}

    /** Writes the starter avatars as VRM and the built-in clips as VRMA into a folder. */
    record ExportBuiltIns(String id, Path outputFolder) implements Task {}

    /** Stops the task of that id at its next frame or step. It has no reply of its own, and may come too late. */
    record Cancel(String id) implements Task {}
}
