package dev.maquette.kit.codec;

import com.pngencoder.PngEncoder;
import dev.maquette.kit.model.Image;
import dev.maquette.kit.model.ModelException;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Pictures to and from bytes. The content decides the format. All methods may be called from any thread. */
public final class Images {
    /** More than JPEG, TGA, BMP, GIF or PSD can store. stb_image would allocate it all, and invent what is missing. */
    private static final int MOST_PIXELS_A_BYTE = 4096;

    private Images() {}

    /** The format and size from the header alone; null when the bytes are no known picture. */
    public static @Nullable ImageInfo probe(byte[] bytes) {
        return ImageHeaders.probe(bytes);
    }

    /**
     * Decodes PNG, JPEG, WebP, KTX2, and the TGA, BMP, GIF and PSD of older tools. Colour profiles and orientation
     * tags are ignored, as glTF requires.
     *
     * @throws ModelException when the picture is damaged or too large
     */
    public static Pixels decode(byte[] bytes) {
        ImageInfo info = probe(bytes);
        if (info == null) {
            throw damaged("it is not PNG, JPEG, WebP or KTX2");
        }
        info.checkLimits("The image");
        return switch (info.mimeType()) {
            case Image.PNG -> Png.decode(bytes, info);
            case Image.KTX2 -> Ktx2.decode(bytes, info);
            case Image.WEBP -> Webp.decode(bytes, info);
            default -> {
                if (info.pixels() / MOST_PIXELS_A_BYTE > bytes.length) {
                    throw damaged("it is too short for its size");
                }
                yield Stb.decode(bytes);
            }
        };
    }

    /** A PNG at a level of compression that favours speed. */
    public static byte[] png(Pixels pixels) {
        return png(pixels, 4);
    }

    /** A PNG at a deflate level from 1 (fast) to 9 (small). An opaque picture gets no alpha channel. */
    public static byte[] png(Pixels pixels, int level) {
        return new PngEncoder()
                .withBufferedImage(buffered(pixels))
                .withCompressionLevel(level)
                .withPredictorEncoding(true)
                .withMultiThreadedCompressionEnabled(false)
                .toBytes();
    }

    /** A JPEG of quality 1 to 100; alpha is ignored. Above 90 the colour is not subsampled. */
    public static byte[] jpeg(Pixels pixels, int quality) {
        return Stb.jpeg(pixels, quality);
    }

    /** A lossy WebP of quality 1 to 100, with exact alpha. */
    public static byte[] webp(Pixels pixels, int quality) {
        return Webp.encode(pixels, Webp.Mode.LOSSY, quality);
    }

    /** As {@link #webp}, without the alpha, whose compression takes most of the memory. */
    public static byte[] webpColors(Pixels pixels, int quality) {
        return Webp.encode(pixels, Webp.Mode.LOSSY_WITHOUT_ALPHA, quality);
    }

    public static byte[] losslessWebp(Pixels pixels) {
        return Webp.encode(pixels, Webp.Mode.LOSSLESS, 60);
    }

    /**
     * The picture in a format that every glTF client reads. PNG and JPEG stay as they are. Others become PNG, or
     * a fine JPEG when they are large, opaque and lossy already.
     */
    public static Image portable(Image image) {
        if (image.isPortable()) {
            return image;
        }
        Pixels pixels = decode(image.bytes);
        boolean lossy = image.mimeType.equals(Image.KTX2) || ImageHeaders.has(image.bytes, 12, "VP8 ");
        return lossy && pixels.width() * pixels.height() > 512 * 512 && pixels.isOpaque()
                ? new Image(jpeg(pixels, 95), Image.JPEG)
                : new Image(QuickPng.encode(pixels), Image.PNG);
    }

    static ModelException damaged(@Nullable String reason) {
        return new ModelException(
                ModelException.INVALID_IMAGE,
                "The image cannot be decoded (" + reason + "). Save it again as PNG or JPEG.");
    }

    private static BufferedImage buffered(Pixels pixels) {
        int type = pixels.isOpaque() ? BufferedImage.TYPE_INT_RGB : BufferedImage.TYPE_INT_ARGB;
        BufferedImage image = new BufferedImage(pixels.width(), pixels.height(), type);
        int[] argb = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
        ByteBuffer.wrap(pixels.rgba()).asIntBuffer().get(argb);
        for (int i = 0; i < argb.length; i++) {
            argb[i] = Integer.rotateRight(argb[i], 8);
        }
        return image;
    }
}
