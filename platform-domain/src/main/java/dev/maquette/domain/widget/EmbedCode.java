package dev.maquette.domain.widget;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A widget's frame, as a page embeds it: one bare {@code <iframe>}, since many hosts strip everything else. */
public record EmbedCode(String url, String title, int width, int height, boolean webcam) {
    static EmbedCode of(String url, String title, WidgetType type, WidgetConfig config) {
        return new EmbedCode(url, title, type.width, type.height, Boolean.TRUE.equals(config.webcam()))
                .sized(config.width(), config.height());
    }

    /** Sets the sides that are given. */
    public EmbedCode sized(@Nullable Integer newWidth, @Nullable Integer newHeight) {
        return new EmbedCode(
                url,
                title,
                Objects.requireNonNullElse(newWidth, width),
                Objects.requireNonNullElse(newHeight, height),
                webcam);
    }

    /** A widget lays itself out for any shape, so each side is cut on its own. */
    public EmbedCode within(int mostWidth, int mostHeight) {
        return new EmbedCode(url, title, Math.min(width, mostWidth), Math.min(height, mostHeight), webcam);
    }

    public String html() {
        return "<iframe src=\"" + url + "\" width=\"" + width + "\" height=\"" + height + "\" title=\""
                + attribute(title) + "\" allow=\"microphone; autoplay" + (webcam ? "; camera" : "")
                + "\" loading=\"lazy\""
                + " style=\"border:0;border-radius:16px;max-width:100%\"></iframe>";
    }

    /** Some consumers decode the entities in this markup before they use it, so it must be safe with none. */
    private static String attribute(String text) {
        return text.replaceAll("[\\p{Cc}\\x{FFFE}\\x{FFFF}]", " ")
                .replace('&', '＆')
                .replace('<', '‹')
                .replace('>', '›')
                .replace('"', '”')
                .replace('\'', '’');
    }
}
