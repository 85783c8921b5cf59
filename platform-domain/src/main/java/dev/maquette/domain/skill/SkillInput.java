package dev.maquette.domain.skill;

import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Where a skill comes from, and where its tools run. */
@Schema(description = "A skill to install: by `url`, or written out in `skill_md` and `tools`.")
public record SkillInput(
        @Schema(
                description = "A ZIP, or a folder with `SKILL.md` and `tools.json`.",
                example = "https://example.com/skills/weather/")
        @Size(max = 2000)
        @Nullable
        String url,

        @Schema(description = "The text of `SKILL.md`.", example = "---\nname: weather\n---\nLook the weather up.")
        @Nullable
        String skillMd,

        @Schema(implementation = Object[].class, description = "The content of `tools.json`.") @Nullable
        JsonNode tools,

        @Schema(description = "The text of `handlers.js`, for the browser.") @Nullable
        String handlersJs,

        @Schema(description = "If given, a bundle with another hash is refused.")
        @Pattern(regexp = "[0-9a-fA-F]{64}", message = "must be 64 hexadecimal digits")
        @Nullable
        String sha256,

        @Schema(
                description =
                        "Your endpoint, to which calls of its tools are posted, signed. Without one they run in the browser.",
                example = "https://example.com/hooks/weather")
        @Size(max = 2000)
        @Pattern(regexp = "https?://[^/?#@\\s]+([/?]\\S*)?", message = "must be an http or https URL with no password")
        @Nullable
        String endpointUrl) {}
