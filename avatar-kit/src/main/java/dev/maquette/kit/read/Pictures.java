package dev.maquette.kit.read;

import dev.maquette.kit.codec.ImageInfo;
import dev.maquette.kit.codec.Images;
import dev.maquette.kit.codec.Pixels;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Finding;
import dev.maquette.kit.model.Image;
import dev.maquette.kit.model.Limits;
import dev.maquette.kit.model.ModelException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes a model's pictures into its document, within the limits, and reports those that cannot be used. */
final class Pictures {
    private static final Set<String> KEPT = Set.of(Image.PNG, Image.JPEG, Image.WEBP, Image.KTX2);

    private final Document document;
    private final Report report;
    private final Budget budget;
    private final Map<Image, String> labels = new HashMap<>();
    private long pixels;
    private long decodedPixels;

    Pictures(Document document, Report report, Budget budget) {
        this.document = document;
        this.report = report;
        this.budget = budget;
    }

    /** Adds a picture; null, with a warning, when it is none. The label names it in messages. */
    @Nullable
    Image add(ByteBuffer data, String label, String pointer) {
        budget.allocate(data.remaining());
        byte[] bytes = ModelSource.copy(data);
        ImageInfo info = Images.probe(bytes);
        if (info == null) {
            unreadable(label, pointer);
            return null;
        }
        info.checkLimits("The texture " + label + " (" + info.width() + " x " + info.height() + ")");
        pixels += info.pixels();
        Limits.TOTAL_PIXELS.check(pixels, "The model");
        Image image = new Image(bytes, info.mimeType());
        if (!KEPT.contains(image.mimeType)) {
            try {
                image = Images.portable(image);
            } catch (ModelException e) {
                unreadable(label, pointer);
                return null;
            }
        }
        document.images.add(image);
        labels.put(image, label);
        return report.at(pointer, image);
    }

    /**
     * Takes out again, with a warning, a picture that has to be converted on writing and cannot be decoded. A PNG or
     * JPEG is not tried: its bytes are passed on, and viewers show what they can of it.
     */
    @Nullable
    Image ifConvertible(@Nullable Image image) {
        if (image == null || image.isPortable()) {
            return image;
        }
        try {
            Images.decode(image.bytes);
            return image;
        } catch (ModelException e) {
            unreadable(labels.getOrDefault(image, ""), report.pointer(image, ""));
            document.images.remove(image);
            return null;
        }
    }

    /** The pixels of a picture that is to be converted; null, with a warning, when it is damaged. */
    @Nullable
    Pixels decode(Image image) {
        decodedPixels += Objects.requireNonNull(Images.probe(image.bytes)).pixels();
        Limits.TOTAL_PIXELS.check(decodedPixels, "The model");
        try {
            return Images.decode(image.bytes);
        } catch (ModelException e) {
            unreadable(Json.quote(image.name), report.pointer(image, ""));
            return null;
        }
    }

    void remove(Set<Image> images) {
        document.images.removeAll(images);
    }

    void missing(String label, String pointer) {
        report.add(Finding.warning(
                "MISSING_TEXTURE",
                pointer,
                "The texture " + label + " did not come with the model, which is shown without it.",
                "Put the model and its textures in one folder and zip that, or embed the textures when exporting."));
    }

    void unreadable(String label, String pointer) {
        report.add(Finding.warning(
                "IMAGE_UNRECOGNIZED_FORMAT",
                pointer,
                "The texture " + label + " is damaged or in an unknown format; the model is shown without it.",
                "Save the texture as PNG or JPEG."));
    }
}
