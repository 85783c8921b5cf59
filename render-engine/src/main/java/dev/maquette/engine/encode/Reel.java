package dev.maquette.engine.encode;

import dev.maquette.protocol.CssColor;
import dev.maquette.protocol.Format;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.protocol.Timeline;
import dev.maquette.sound.Sound;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The shape of what is encoded.
 *
 * @param width of one frame
 * @param height of one frame
 * @param columns frames in each row of a sprite sheet; 1 in other formats
 * @param background what lies behind the subject, and fills the spare cells of a sheet
 * @param sound what a video plays, as long as its frames
 */
public record Reel(
        Format format,
        int width,
        int height,
        Timeline timeline,
        int columns,
        int quality,
        CssColor background,
        @Nullable Sound sound) {
    public static Reel of(RenderParameters parameters, Timeline timeline) {
        Format format = parameters.format();
        CssColor background = parameters.background();
        return new Reel(
                format,
                parameters.width(),
                parameters.height(),
                timeline,
                format.tilesFrames() ? parameters.columns(timeline.frames()) : 1,
                parameters.quality(),
                format == Format.JPG || format == Format.MP4 ? onWhite(background) : background,
                null);
    }

    /** The same with a sound, which is cut or padded to the frames' length. */
    public Reel with(Sound heard) {
        Sound fitted =
                heard.then(Sound.silence(timeline.seconds(), heard.rate())).slice(0, timeline.seconds());
        return new Reel(format, width, height, timeline, columns, quality, background, fitted);
    }

    /** The width of the file: all columns of a sheet, and an even number for H.264, which halves its colour planes. */
    public int fileWidth() {
        return format == Format.MP4 ? width + width % 2 : width * columns;
    }

    public int fileHeight() {
        if (format == Format.MP4) {
            return height + height % 2;
        }
        return format.tilesFrames() ? height * Math.ceilDiv(timeline.frames(), columns) : height;
    }

    /** How long a frame shows, in ticks. Rounding errors do not add up, so the whole keeps its duration. */
    int ticks(int frame, int ticksPerSecond) {
        return (int)
                (Math.round(timeline.at(frame + 1) * ticksPerSecond) - Math.round(timeline.at(frame) * ticksPerSecond));
    }

    /** For a video, which shows a still for one second. */
    double framesPerSecond() {
        return timeline.seconds() > 0 ? Math.min(240, timeline.frames() / timeline.seconds()) : 1;
    }

    boolean isOpaque() {
        return background.alpha() == 255;
    }

    private static CssColor onWhite(CssColor color) {
        IntUnaryOperator flatten = level -> 255 - Math.round((255 - level) * color.alpha() / 255f);
        return new CssColor(
                flatten.applyAsInt(color.red()),
                flatten.applyAsInt(color.green()),
                flatten.applyAsInt(color.blue()),
                255);
    }
}
