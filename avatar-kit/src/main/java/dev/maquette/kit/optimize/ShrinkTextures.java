package dev.maquette.kit.optimize;

import dev.maquette.kit.codec.Images;
import dev.maquette.kit.codec.Pixels;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Image;
import dev.maquette.kit.model.Links;
import dev.maquette.kit.model.ModelException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Scales images down and encodes them anew. An image that would only grow keeps its bytes. */
record ShrinkTextures(int longestSide, TextureFormats formats, Fidelity fidelity) {
    private static final int THUMBNAIL_SIDE = 512;
    // A lossy copy has to save this much, by share and in bytes, to be worth its loss.
    private static final double LOSSY_SHARE = 0.75;
    private static final int LOSSY_BYTES = 4096;
    // Lossless encoders are slow, and win only on flat art, which is small already.
    private static final double FLAT_BYTES_A_PIXEL = 0.25;

    enum Fidelity {
        NORMAL(80, 88),
        HIGH(94, 96),
        LOSSLESS(0, 0);

        private final int webp;
        private final int jpeg;

        Fidelity(int webp, int jpeg) {
            this.webp = webp;
            this.jpeg = jpeg;
        }
    }

    void apply(Document document) {
        Map<Image, ImageUse> uses = ImageUse.of(document);
        // VRM allows a thumbnail no format but PNG and JPEG.
        var forThumbnails = new ShrinkTextures(
                Math.min(longestSide, THUMBNAIL_SIDE),
                new TextureFormats(formats.jpeg() || formats.webp(), false),
                fidelity);
        var thumbnails = Links.all(document.extensions, Image.class);
        var withoutWebp = new ShrinkTextures(longestSide, forThumbnails.formats, fidelity);
        for (Image image : document.images) {
            ImageUse use = uses.get(image);
            if (use == null) {
                forThumbnails.shrink(image, new ImageUse(true, false, false));
            } else {
                (thumbnails.contains(image) ? withoutWebp : this).shrink(image, use);
            }
        }
    }

    private void shrink(Image image, ImageUse use) {
        Pixels original;
        try {
            original = Images.decode(image.bytes);
        } catch (ModelException damaged) {
            return;
        }
        for (int alpha = 3; !use.alpha() && alpha < original.rgba().length; alpha += 4) {
            original.rgba()[alpha] = -1;
        }
        Pixels pixels = Downscale.toFit(original, longestSide, use.data());
        boolean sameSize = pixels.width() == original.width() && pixels.height() == original.height();
        boolean allowed = image.isPortable() || (image.mimeType.equals(Image.WEBP) && formats.webp());

        List<Image> lossy = lossy(pixels, use, image.mimeType);
        List<Image> exact = new ArrayList<>(sameSize && allowed ? List.of(image) : List.of());
        boolean flat = image.bytes.length < FLAT_BYTES_A_PIXEL * original.width() * original.height()
                || pixels.rgba().length < 1 << 16;
        if (lossy.isEmpty()
                ? exact.isEmpty() || !image.mimeType.equals(Image.JPEG)
                : flat && image.mimeType.equals(Image.PNG)) {
            exact.add(
                    formats.webp()
                            ? new Image(Images.losslessWebp(pixels), Image.WEBP)
                            : new Image(Images.png(pixels, 7), Image.PNG));
        }
        Image best = exact.stream()
                .min(Comparator.comparingInt(each -> each.bytes.length))
                .orElseGet(lossy::getFirst);
        for (Image copy : lossy) {
            if (copy.bytes.length < Math.min(LOSSY_SHARE * best.bytes.length, best.bytes.length - LOSSY_BYTES)) {
                best = copy;
            }
        }
        image.bytes = best.bytes;
        image.mimeType = best.mimeType;
    }

    /** The lossy copy of the picture, if it may have one. */
    private List<Image> lossy(Pixels pixels, ImageUse use, String mimeType) {
        if (fidelity == Fidelity.LOSSLESS || use.texels()) {
            return List.of();
        }
        if (formats.webp()) {
            return List.of(new Image(Images.webp(pixels, fidelity.webp), Image.WEBP));
        }
        if ((formats.jpeg() || mimeType.equals(Image.JPEG)) && pixels.isOpaque()) {
            // Above quality 90 each channel keeps its resolution, which data needs.
            return List.of(new Image(
                    Images.jpeg(pixels, use.data() ? Math.max(fidelity.jpeg, 92) : fidelity.jpeg), Image.JPEG));
        }
        return List.of();
    }
}
