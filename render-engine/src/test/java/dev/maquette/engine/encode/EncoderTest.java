package dev.maquette.engine.encode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.maquette.kit.codec.Images;
import dev.maquette.kit.codec.Pixels;
import dev.maquette.protocol.RenderParameters;
import dev.maquette.sound.Sound;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Encodes a red square that moves over a still gradient, and reads it back with other people's decoders. */
class EncoderTest {
    private static final int WIDTH = 75;
    private static final int HEIGHT = 49;

    @TempDir
    private Path folder;

    private static Reel reel(String format, int frames, String... more) {
        Map<String, String> values = new HashMap<>(Map.of(
                "format", format, "width", "" + WIDTH, "height", "" + HEIGHT, "frames", "" + frames, "fps", "24"));
        for (int i = 0; i < more.length; i += 2) {
            values.put(more[i], more[i + 1]);
        }
        RenderParameters parameters = RenderParameters.parse(values);
        return Reel.of(parameters, parameters.timeline(0));
    }

    /** As 0xRRGGBBAA. */
    private static int scene(Reel reel, int frame, int x, int y) {
        if (y >= 5 && y < 21 && x >= 3 + frame * 8 && x < 19 + frame * 8) {
            return 0xE02010FF;
        }
        return y >= 26 && y < 46
                ? ((x * 3) << 24) | ((y * 4) << 16) | 0x80FF
                : reel.background().rgba();
    }

    private static Pixels frame(Reel reel, int index) {
        ByteBuffer rgba = ByteBuffer.allocate(WIDTH * HEIGHT * 4);
        IntStream.range(0, WIDTH * HEIGHT).forEach(i -> rgba.putInt(scene(reel, index, i % WIDTH, i / WIDTH)));
        return new Pixels(WIDTH, HEIGHT, rgba.array());
    }

    private Path encode(Reel reel) throws IOException {
        return fill(Encoder.open(reel, folder.resolve("out")), reel);
    }

    private Path fill(Encoder encoder, Reel reel) throws IOException {
        try (encoder) {
            for (int i = 0; i < reel.timeline().frames(); i++) {
                encoder.add(frame(reel, i));
            }
            encoder.finish(() -> {});
        }
        assertThat(folder.toFile().list()).containsExactly("out");
        return folder.resolve("out");
    }

    /** The mean difference of each channel from a frame that starts at the given place in a picture. */
    private static double error(Reel reel, int frame, BufferedImage picture, int left, int top) {
        long sum = 0;
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                int wanted = scene(reel, frame, x, y);
                int got = Integer.rotateLeft(picture.getRGB(left + x, top + y), 8);
                for (int shift = 0; shift < ((wanted & 255) == 0 ? 8 : 32); shift += 8) {
                    sum += Math.abs(((wanted >> shift) & 255) - ((got >> shift) & 255));
                }
            }
        }
        return sum / (3.0 * WIDTH * HEIGHT);
    }

    @ParameterizedTest
    @CsvSource({"png,transparent,0", "png,navy,0", "png,#00008080,0", "jpg,transparent,2", "jpg,navy,2"})
    void aSheetHoldsItsFramesInRowsWithSpareCellsBlank(String format, String background, double tolerance)
            throws IOException {
        Reel reel = reel(format, 5, "columns", "3", "background", background);
        BufferedImage sheet = ImageIO.read(encode(reel).toFile());
        assertThat(List.of(sheet.getWidth(), sheet.getHeight())).containsExactly(3 * WIDTH, 2 * HEIGHT);
        for (int i = 0; i < 5; i++) {
            assertThat(error(reel, i, sheet, i % 3 * WIDTH, i / 3 * HEIGHT)).isLessThanOrEqualTo(tolerance);
        }
        assertThat(sheet.getRGB(3 * WIDTH - 5, 2 * HEIGHT - 10) & 0xFCFCFCFC)
                .isEqualTo(Integer.rotateRight(reel.background().rgba(), 8) & 0xFCFCFCFC);
    }

    @Test
    void formatsWithoutAlphaFlattenOnWhite() {
        assertThat(reel("jpg", 1).background()).hasToString("#ffffff");
        assertThat(reel("mp4", 1, "background", "#00000080").background()).hasToString("#7f7f7f");
    }

    @ParameterizedTest
    @ValueSource(strings = {"transparent", "#f4f1ea"})
    void aGifLoopsInTimeWithoutTrailsOrFlicker(String background) throws IOException {
        Reel reel = reel("gif", 6, "background", background);
        Path file = encode(reel);
        assertThat(new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1))
                .contains("NETSCAPE2.0\3\1\0\0");
        List<BufferedImage> frames = decode(file, WIDTH, HEIGHT);
        assertThat(frames).hasSize(6);
        for (int i = 0; i < 6; i++) {
            assertThat(error(reel, i, frames.get(i), 0, 0)).isLessThan(1.5);
            assertThat(frames.get(i).getRGB(0, 26, WIDTH, 20, null, 0, WIDTH))
                    .isEqualTo(frames.getFirst().getRGB(0, 26, WIDTH, 20, null, 0, WIDTH));
        }
        try (ImageInputStream in = ImageIO.createImageInputStream(file.toFile())) {
            ImageReader reader = ImageIO.getImageReaders(in).next();
            reader.setInput(in);
            int centiseconds = 0;
            for (int i = 0; i < 6; i++) {
                IIOMetadataNode tree =
                        (IIOMetadataNode) reader.getImageMetadata(i).getAsTree("javax_imageio_gif_image_1.0");
                centiseconds += Integer.parseInt(((IIOMetadataNode) tree.getElementsByTagName("GraphicControlExtension")
                                .item(0))
                        .getAttribute("delayTime"));
            }
            assertThat(centiseconds).isEqualTo(25);
        }
    }

    @ParameterizedTest
    @CsvSource({"transparent,90,3", "transparent,100,0", "navy,90,5"})
    void anAnimatedWebpKeepsEveryFrame(String background, String quality, double tolerance) throws IOException {
        assumeTrue(decodesWebp(), "No ImageMagick to decode with");
        Reel reel = reel("webp", 4, "background", background, "quality", quality);
        Path file = encode(reel);
        byte[] raw = run("convert", "webp:" + file, "-coalesce", "-depth", "8", "rgba:-");
        List<BufferedImage> frames = split(raw, WIDTH, HEIGHT);
        assertThat(frames).hasSize(4);
        for (int i = 0; i < 4; i++) {
            assertThat(error(reel, i, frames.get(i), 0, 0)).isLessThanOrEqualTo(tolerance);
        }
    }

    @Test
    void aStillWebpIsLosslessAtFullQuality() throws IOException {
        Reel reel = reel("webp", 1, "quality", "100", "background", "navy");
        assertThat(Images.decode(Files.readAllBytes(encode(reel))).rgba())
                .isEqualTo(frame(reel, 0).rgba());
    }

    @ParameterizedTest
    @CsvSource({"100,0", "90,3"})
    void aLargeWebpKeepsItsAlphaExactly(String quality, double tolerance) throws IOException {
        int width = 4095;
        int height = WebpEncoder.LARGEST_FOR_LIBWEBP / width + 1;
        Reel reel = reel("webp", 1, "quality", quality, "width", "" + width, "height", "" + height);
        Random random = new Random(1);
        ByteBuffer rgba = ByteBuffer.allocate(width * height * 4);
        for (int i = 0; i < width * height; i++) {
            int x = i % width;
            int y = i / width;
            // Noise, then runs of every length, then gradients.
            int alpha = y < 3 ? random.nextInt(256) : x < y * 7 ? 255 : x / 16;
            rgba.putInt((y < 3 ? random.nextInt() << 8 : (x / 16 << 24) | (y / 3 << 16) | 0x4000) | alpha);
        }
        try (Encoder encoder = Encoder.open(reel, folder.resolve("out"))) {
            encoder.add(new Pixels(width, height, rgba.array()));
            encoder.finish(() -> {});
        }

        byte[] read = Images.decode(Files.readAllBytes(folder.resolve("out"))).rgba();
        long[] errors = new long[4];
        for (int i = 0; i < read.length; i++) {
            errors[i % 4] += Math.abs((read[i] & 255) - (rgba.get(i) & 255));
        }
        assertThat(errors[3]).isZero();
        assertThat((errors[0] + errors[1] + errors[2]) / (3.0 * width * height)).isLessThanOrEqualTo(tolerance);
    }

    @ParameterizedTest
    @CsvSource({"true,90", "false,90", "false,100"})
    void aVideoOfOddSizeIsPaddedAndKeepsItsColours(boolean ffmpeg, String quality) throws IOException {
        assumeTrue(FfmpegEncoder.isAvailable(), "No ffmpeg to decode with");
        Reel reel = reel("mp4", 6, "quality", quality);
        Path output = folder.resolve("out");
        Path file = fill(ffmpeg ? new FfmpegEncoder(reel, output) : new JcodecEncoder(reel, output), reel);
        String stream =
                new String(run("ffprobe", "-v", "error", "-show_streams", file.toString()), StandardCharsets.UTF_8);
        assertThat(stream.lines())
                .contains(
                        "codec_name=h264",
                        "pix_fmt=yuv420p",
                        "width=76",
                        "height=50",
                        "color_space=bt709",
                        "duration=0.250000");
        List<BufferedImage> frames = decode(file, WIDTH + 1, HEIGHT + 1);
        assertThat(frames).hasSize(6);
        for (int i = 0; i < 6; i++) {
            assertThat(error(reel, i, frames.get(i), 0, 0)).isLessThan(5);
        }
    }

    @ParameterizedTest
    @CsvSource({"true,aac", "false,pcm_s16le"})
    void aVideosSoundIsInStepWithItsFrames(boolean ffmpeg, String codec) throws IOException {
        assumeTrue(FfmpegEncoder.isAvailable(), "No ffmpeg to decode with");
        Sound beep = Sound.silence(0.2, 22_050);
        for (int i = 2756; i < 3500; i++) {
            beep.samples()[i] = (short) (16_000 * Math.sin(i / 3.0));
        }
        Reel reel = reel("mp4", 6).with(beep);
        Path output = folder.resolve("out");
        Encoder encoder = ffmpeg ? new FfmpegEncoder(reel, output) : new JcodecEncoder(reel, output);
        String file = fill(encoder, reel).toString();
        String streams = new String(
                run(
                        "ffprobe",
                        "-v",
                        "error",
                        "-show_entries",
                        "stream=codec_name,start_time,duration",
                        "-of",
                        "csv=p=0",
                        file),
                StandardCharsets.UTF_8);
        assertThat(streams).matches("h264,0.000000,0.250000\\s+" + codec + ",0.000000,0.2(49|50)\\d+\\s*");
        short[] heard = Sound.ofPcm16(run("ffmpeg", "-v", "error", "-i", file, "-ar", "8000", "-f", "s16le", "-"), 8000)
                .samples();
        assertThat(IntStream.range(0, heard.length)
                        .filter(i -> heard[i] > 8000)
                        .min()
                        .orElse(0))
                .as("the beep, at frame 3")
                .isBetween(990, 1020);
        assertThat(encoder.warnings()).hasSize(ffmpeg ? 0 : 1);
        assertThat(folder.toFile().list()).containsExactly("out");
    }

    private static List<BufferedImage> decode(Path file, int width, int height) throws IOException {
        return split(
                run(
                        "ffmpeg",
                        "-v",
                        "error",
                        "-xerror",
                        "-i",
                        file.toString(),
                        "-vsync",
                        "0",
                        "-f",
                        "rawvideo",
                        "-pix_fmt",
                        "rgba",
                        "-"),
                width,
                height);
    }

    private static List<BufferedImage> split(byte[] raw, int width, int height) {
        List<BufferedImage> frames = new ArrayList<>();
        for (ByteBuffer rest = ByteBuffer.wrap(raw); rest.hasRemaining(); ) {
            BufferedImage frame = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
            IntStream.range(0, width * height)
                    .forEach(i -> frame.setRGB(i % width, i / width, Integer.rotateRight(rest.getInt(), 8)));
            frames.add(frame);
        }
        return frames;
    }

    private static boolean decodesWebp() {
        try {
            Process version = new ProcessBuilder("convert", "-version").start();
            return new String(version.getInputStream().readAllBytes(), StandardCharsets.UTF_8).contains(" webp");
        } catch (IOException notInstalled) {
            return false;
        }
    }

    private static byte[] run(String... command) throws IOException {
        assumeTrue(
                Stream.of(System.getenv("PATH").split(":", -1))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder, command[0]))),
                "No " + command[0]);
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        byte[] output = process.getInputStream().readAllBytes();
        assertThat(process.onExit().join().exitValue()).isZero();
        return output;
    }
}
