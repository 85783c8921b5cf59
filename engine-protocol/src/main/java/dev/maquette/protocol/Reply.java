package dev.maquette.protocol;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A line from the engine. The first is {@link Ready} or {@link Unavailable}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(Reply.Ready.class),
    @JsonSubTypes.Type(Reply.Unavailable.class),
    @JsonSubTypes.Type(Reply.Progress.class),
    @JsonSubTypes.Type(Reply.Processed.class),
    @JsonSubTypes.Type(Reply.Rendered.class),
    @JsonSubTypes.Type(Reply.Optimized.class),
    @JsonSubTypes.Type(Reply.Exported.class),
    @JsonSubTypes.Type(Reply.Cancelled.class),
    @JsonSubTypes.Type(Reply.Failed.class)
})
public sealed interface Reply {
    /** The test render succeeded on the named OpenGL renderer. */
    record Ready(String version, String renderer, boolean gpu) implements Reply {}

    /** The engine cannot draw and will exit; the message says what is missing. */
    record Unavailable(String message) implements Reply {}

    /** How much of a task is done, from 0 to 1. */
    record Progress(String id, double fraction) implements Reply {}

    /** The last reply to a task. */
    sealed interface Outcome extends Reply {
        String id();
    }

    /**
     * An upload was read.
     *
     * @param model the self-contained GLB
     * @param validation a JSON report
     * @param inspection a JSON report
     * @param thumbnail a PNG with the default parameters; null for an animation
     * @param redistributionForbidden whether the model's VRM licence forbids handing it out
     */
    record Processed(
            String id,
            ModelFile model,
            Path validation,
            Path inspection,
            @Nullable Path thumbnail,
            boolean redistributionForbidden)
            implements Outcome {}

    /**
     * A picture was written. Its size is the file's, and the warnings say what could not be applied.
     *
     * @param effort null where nothing was drawn
     */
    record Rendered(
            String id,
            int width,
            int height,
            int frames,
            List<String> warnings,
            @Nullable Effort effort) implements Outcome {}

    /**
     * Where a render's time went.
     *
     * @param loadNanos reading, posing and framing the models
     * @param drawNanos drawing frames, with sending the models to the driver
     * @param encodeNanos the encoder's work, less what it did while frames were drawn
     */
    record Effort(long loadNanos, long drawNanos, long encodeNanos) {}

    /**
     * A model was optimized.
     *
     * @param difference how far pictures of it are from pictures of the original; 0 when they are the same
     * @param steps the steps that were kept
     * @param warnings the steps that were backed off, and why
     */
    record Optimized(
            String id, long bytesBefore, long bytesAfter, double difference, List<String> steps, List<String> warnings)
            implements Outcome {}

    /** The built-in files were written; the first avatar is the default one. */
    record Exported(String id, List<Starter> avatars, List<Clip> clips) implements Outcome {}

    /** A starter avatar. */
    record Starter(String slug, String name, String description, Path path) {}

    /** A built-in clip and its duration in seconds. */
    record Clip(String name, double duration, Path path) {}

    /** The task stopped on request and left no output. */
    record Cancelled(String id) implements Outcome {}

    /** The task cannot be done. The engine lives on, and left no picture or model. */
    record Failed(String id, Fault fault, String code, String message) implements Outcome {}

    /** Whose fault a failure is. Only the engine's is worth another attempt, in a new process. */
    enum Fault {
        MODEL,
        REQUEST,
        ENGINE
    }
}
