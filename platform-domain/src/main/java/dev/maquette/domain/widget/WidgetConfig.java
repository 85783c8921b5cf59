package dev.maquette.domain.widget;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.Valid;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings of all types. {@link WidgetType} says which belong to one alone. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(description = "A widget's settings, all optional. One that names a type is refused for the others.")
public record WidgetConfig(
        @Schema(
                description = "`auto` (the default) follows the viewer's system.",
                allowableValues = {"auto", "light", "dark"})
        @Pattern(regexp = "auto|light|dark", message = "must be auto, light or dark")
        @Nullable
        String theme,

        @Schema(description = "A CSS colour, or `transparent`; the theme's unless set.", example = "#f4f1ea")
        @Size(max = 100)
        @Nullable
        String background,

        @Schema(description = "The CSS colour of buttons and markers.", example = "#b8502a") @Size(max = 100) @Nullable
        String accent,

        @Schema(
                description = "The surrounding light; `studio` unless set.",
                allowableValues = {"studio", "outdoor", "sunset", "none"})
        @Pattern(regexp = "studio|outdoor|sunset|none", message = "must be studio, outdoor, sunset or none")
        @Nullable
        String environment,

        @Schema(
                description = "Another way to name the light: `venice` is `sunset`, and `neutral` is `studio`.",
                allowableValues = {"venice", "neutral", "studio", "outdoor", "sunset", "none"})
        @Pattern(
                regexp = "venice|neutral|studio|outdoor|sunset|none",
                message = "must be venice, neutral, studio, outdoor, sunset or none")
        @Nullable
        String preset,

        @Schema(description = "Stops: 1 doubles the light.", example = "0.5")
        @DecimalMin("-4")
        @DecimalMax("4")
        @Nullable
        Double exposure,

        @Schema(description = "A soft shadow on the ground; on unless set.") @Nullable
        Boolean shadow,

        @Schema(
                description = "How much of the model shows; `upper` for a talking agent and a passport, else `full`.",
                allowableValues = {"full", "upper", "portrait", "head"})
        @Pattern(regexp = "full|upper|portrait|head", message = "must be full, upper, portrait or head")
        @Nullable
        String framing,

        @Schema(description = "Degrees that the camera starts around the model.", example = "20")
        @DecimalMin("-360")
        @DecimalMax("360")
        @Nullable
        Double yaw,

        @Schema(description = "Degrees that the camera starts above the model.", example = "10")
        @DecimalMin("-90")
        @DecimalMax("90")
        @Nullable
        Double pitch,

        @Schema(description = "2 shows the model twice as large; 0.8 for an animation gallery, else 1.", example = "1")
        @DecimalMin("0.1")
        @DecimalMax("20")
        @Nullable
        Double zoom,

        @Schema(description = "Whether a visitor may turn the model; on unless set.") @Nullable
        Boolean cameraControls,

        @Schema(description = "Whether the model turns by itself, as a turntable does unless set.") @Nullable
        Boolean autoRotate,

        @Schema(description = "Radians a second; 0.5 unless set. Below 0 it turns the other way.", example = "0.5")
        @DecimalMin("-10")
        @DecimalMax("10")
        @Nullable
        Double autoRotateSpeed,

        @Schema(description = "Whether the name shows over the model; on unless set.") @Nullable
        Boolean showName,

        @Schema(description = "The width of the embed code's frame, in pixels.", example = "600")
        @Min(200)
        @Max(2000)
        @Nullable
        Integer width,

        @Schema(description = "The height of the embed code's frame, in pixels.", example = "600")
        @Min(200)
        @Max(2000)
        @Nullable
        Integer height,

        @Schema(description = "`turntable`: a clip that plays while it turns.", example = "idle")
        @Size(min = 1, max = 100)
        @Nullable
        String clip,

        @Schema(
                description = "`animation-gallery`: the clips to offer, in order; all unless set.",
                example = "[\"wave\"]")
        @Size(max = 100)
        @Nullable
        List<@NotBlank @Size(max = 100) String> clips,

        @Schema(description = "`animation-gallery`: the clip that plays first.", example = "wave")
        @Size(min = 1, max = 100)
        @Nullable
        String defaultClip,

        @Schema(description = "`animation-gallery`: whether a clip repeats; on unless set.") @Nullable
        Boolean loop,

        @Schema(description = "`animation-gallery`: clips on a page; 6 unless set.", example = "6")
        @Min(1)
        @Max(24)
        @Nullable
        Integer pageSize,

        @Schema(
                description = "`talking-agent`: its first words, which cost no tokens.",
                example = "Hi! Ask me anything.")
        @Size(max = 500)
        @Nullable
        String greeting,

        @Schema(description = "`talking-agent`: the hint in the empty message field.", example = "Ask a question")
        @Size(max = 100)
        @Nullable
        String placeholder,

        @Schema(
                description = "`talking-agent`: messages that a visitor can send with one press.",
                example = "[\"What can you do?\"]")
        @Size(max = 4)
        @Nullable
        List<@NotBlank @Size(max = 100) String> suggestions,

        @Schema(description = "`talking-agent`: whether it speaks its answers; on unless set.") @Nullable
        Boolean voice,

        @Schema(description = "`talking-agent`: whether a visitor may dictate; on unless set.") @Nullable
        Boolean microphone,

        @Schema(description = "`talking-agent`: whether a visitor in a call may turn their camera on; off unless set.")
        @Nullable
        Boolean webcam,

        @Schema(description = "`passport`: who runs the agent, in the owner's own words.", example = "Example Studio")
        @Size(max = 100)
        @Nullable
        String ownerName,

        @Schema(description = "`passport`: a line under the name.", example = "Product guide")
        @Size(max = 160)
        @Nullable
        String tagline,

        @Schema(description = "`hotspot-tour`: the stops, in order.") @Size(max = 50) @Nullable
        List<@NotNull @Valid Hotspot> hotspots) {

    /** A stop of a tour. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    @Schema(description = "A note pinned to a point of the model.")
    public record Hotspot(
            @Schema(description = "Plain text.", example = "The visor")
            @JsonAlias({"label", "name"})
            @Size(max = 120)
            @Nullable
            String title,

            @Schema(description = "Plain text.", example = "It lights up while the robot listens.")
            @JsonAlias({"body", "description"})
            @Size(max = 2000)
            @Nullable
            String text,

            @Schema(description = "`[x, y, z]` in the file's world space, Y up.", example = "[0, 1.5, 0.1]")
            @NotNull
            @Size(min = 3, max = 3)
            List<@NotNull @DecimalMin("-1000000") @DecimalMax("1000000") Double> position) {}

    /** Gives the light that {@code environment} or {@code preset} names. */
    String light() {
        return environment != null
                ? environment
                : switch (preset) {
                    case null -> "studio";
                    case "neutral" -> "studio";
                    case "venice" -> "sunset";
                    default -> preset;
                };
    }
}
