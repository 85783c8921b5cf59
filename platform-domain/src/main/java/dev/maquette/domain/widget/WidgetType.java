package dev.maquette.domain.widget;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.maquette.domain.request.Refusal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The forms that a widget takes. Each has a usual size and framing, and settings that no other has. */
public enum WidgetType {
    TURNTABLE("3D turntable", 600, 600, "full", "clip"),
    ANIMATION_GALLERY("animation gallery", 720, 560, "full", "clips default_clip loop page_size"),
    TALKING_AGENT("talking agent", 420, 640, "upper", "greeting placeholder suggestions voice microphone webcam"),
    PASSPORT("agent passport", 400, 560, "upper", "owner_name tagline"),
    HOTSPOT_TOUR("guided 3D tour", 720, 560, "full", "hotspots");

    final String phrase;
    final int width;
    final int height;
    final String framing;
    private final String settings;

    WidgetType(String phrase, int width, int height, String framing, String settings) {
        this.phrase = phrase;
        this.width = width;
        this.height = height;
        this.framing = framing;
        this.settings = settings;
    }

    /** Reads a type from a query. */
    public static WidgetType parse(String text) {
        return Arrays.stream(values())
                .filter(type -> type.toString().equals(text))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid(
                        "type", "must be one of " + Arrays.toString(values()).replaceAll("[\\[\\]]", "")));
    }

    /** Tells whether a setting is this type's own, or no type's own and so everyone's. */
    boolean takes(String setting) {
        return Arrays.stream(values())
                .noneMatch(type ->
                        type != this && List.of(type.settings.split(" ")).contains(setting));
    }

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
