package dev.maquette.api.asset;

import dev.maquette.domain.job.Failure;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The validator's report, for the OpenAPI document. The engine writes it, and the API passes it on unread. */
@Schema(name = "Validation", description = "What is wrong with a file.")
record ValidationShape(
        @Schema(description = "Whether there is no error. A file with errors may still be usable.", example = "false")
        boolean valid,

        @Schema(description = "How many errors were found.", example = "1")
        long errors,

        @Schema(description = "How many warnings.", example = "0")
        long warnings,

        @Schema(description = "How many notes.", example = "0")
        long infos,

        @Schema(description = "How many hints.", example = "0")
        long hints,

        @Schema(description = "Whether some were counted but left out of `messages`.", example = "false")
        boolean truncated,

        @Nullable Failure refusal,

        @Schema(description = "How often each code was found.", example = "{\"ACCESSOR_WEIGHTS_NON_NORMALIZED\": 1}")
        Map<String, Long> codes,

        @Schema(description = "The first of each code, the gravest first.")
        List<Message> messages) {

    @Schema(name = "ValidationMessage", description = "One finding.")
    record Message(
            @Schema(
                    description = "The Khronos validator's where it has one.",
                    example = "ACCESSOR_WEIGHTS_NON_NORMALIZED")
            String code,

            @Schema(description = "`error`, `warning`, `info` or `hint`.", example = "error")
            String severity,

            @Schema(
                    description = "A JSON pointer into the glTF; empty for the whole file.",
                    example = "/meshes/0/primitives/0/attributes/WEIGHTS_0")
            String pointer,

            @Schema(description = "What is wrong.", example = "The weights of 12 vertices do not sum to 1.")
            String message,

            @Schema(description = "How to mend it; may be empty.", example = "Normalize the weights.")
            String suggestion) {}
}
