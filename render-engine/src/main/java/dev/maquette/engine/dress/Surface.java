package dev.maquette.engine.dress;

import dev.maquette.engine.encode.Encoder;
import dev.maquette.kit.codec.Images;
import dev.maquette.kit.codec.Pixels;
import dev.maquette.kit.model.Accessor;
import dev.maquette.kit.model.Document;
import dev.maquette.kit.model.Image;
import dev.maquette.kit.model.Material;
import dev.maquette.kit.model.ModelException;
import dev.maquette.kit.model.Primitive;
import dev.maquette.kit.model.Texture;
import dev.maquette.kit.model.TextureSlot;
import dev.maquette.kit.vrm.MToon;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.joml.Vector3fc;

/** A material and the primitives that alone use it, ready to be dyed through its texture, vertex colours or factor. */
final class Surface {
    private static final Vector3fc WHITE = new Vector3f(1);

    private final Material material;
    private final List<Primitive> primitives;
    private final boolean toon;
    private final Paint paint;
    private final List<Dye.Sample> samples;

    Surface(Document document, Material material, List<Primitive> primitives) {
        this.material = material;
        this.primitives = primitives;
        MToon shading = MToon.of(document).get(material);
        toon = shading != null;
        paint = Paint.of(material, shading);
        boolean cutOut = (shading == null ? material : shading.surface()).alphaMode != Material.AlphaMode.OPAQUE;
        TextureSlot slot = paint.texture();
        samples = slot == null
                ? List.of()
                : new Swatches(document).of(primitives, slot, decode(slot), paint.color(), cutOut);
    }

    /** The colours that its texture shows; none without one. */
    List<Dye.Sample> samples() {
        return samples;
    }

    /** Gives the surface a colour. A texture is dyed so that the typical colour of {@code measured} becomes it. */
    void dye(Part part, Vector3fc wanted, List<Dye.Sample> measured) {
        boolean wholeEye = part == Part.EYES && !Part.isIris(material);
        TextureSlot slot = paint.texture();
        if (slot == null) {
            Dye dye = new Dye(part, false, wanted, List.of(new Dye.Sample(paint.color(), 1)));
            boolean painted = !toon && dyeVertices(part, wholeEye, paint.color(), wanted);
            new Paint(
                            painted ? WHITE : dye.wanted(),
                            null,
                            dye.dimming(paint.shade(), paint.color()).mul(dye.wanted()),
                            null)
                    .applyTo(material);
            return;
        }
        Dye dye = new Dye(part, wholeEye, wanted, measured);
        TextureSlot lit = repaint(slot, paint.color(), dye);
        TextureSlot shade = paint.shadeTexture();
        if (shade == null) {
            new Paint(WHITE, lit, dye.dimming(paint.shade(), dye.typical()).mul(dye.wanted()), null).applyTo(material);
        } else {
            TextureSlot dark =
                    Objects.equals(shade.texture.image, slot.texture.image) ? lit : repaint(shade, paint.color(), dye);
            new Paint(WHITE, lit, dye.dimming(paint.shade(), paint.color()), dark).applyTo(material);
        }
    }

    /** Dyes vertex colours where every primitive has them; otherwise drops them, as they would tint the new colour. */
    private boolean dyeVertices(Part part, boolean wholeEye, Vector3fc factor, Vector3fc wanted) {
        List<Accessor> lists = primitives.stream()
                .flatMap(primitive -> Stream.ofNullable(primitive.attributes.remove("COLOR_0")))
                .toList();
        if (lists.size() < primitives.size()) {
            return false;
        }
        List<List<Vector3f>> colors = lists.stream()
                .map(list -> {
                    float[] values = list.floats();
                    int step = list.components();
                    return IntStream.range(0, list.count())
                            .mapToObj(i -> new Vector3f(values[i * step], values[i * step + 1], values[i * step + 2])
                                    .mul(factor))
                            .toList();
                })
                .toList();
        Dye dye = new Dye(
                part,
                wholeEye,
                wanted,
                colors.stream()
                        .flatMap(List::stream)
                        .map(color -> new Dye.Sample(color, 1))
                        .toList());
        for (int p = 0; p < primitives.size(); p++) {
            Accessor list = lists.get(p);
            float[] values = list.floats();
            for (int i = 0; i < values.length; i += list.components()) {
                Vector3f color =
                        dye.apply(colors.get(p).get(i / list.components())).min(WHITE);
                values[i] = color.x;
                values[i + 1] = color.y;
                values[i + 2] = color.z;
            }
            primitives.get(p).attributes.put("COLOR_0", Accessor.ofFloats(list.type(), values));
        }
        return true;
    }

    private static Pixels decode(TextureSlot slot) {
        try {
            return Images.decode(Objects.requireNonNull(slot.texture.image).bytes);
        } catch (ModelException e) {
            // A damaged picture is drawn as white, so that is what there is to dye.
            return new Pixels(1, 1, new byte[] {-1, -1, -1, -1});
        }
    }

    /** A slot like the given one with a dyed picture, into which the material's factor is baked. */
    private static TextureSlot repaint(TextureSlot slot, Vector3fc factor, Dye dye) {
        Pixels pixels = decode(slot);
        byte[] rgba = pixels.rgba();
        Vector3f color = new Vector3f();
        // A texture has far fewer colours than texels, so recent results are remembered.
        int[] seen = new int[1 << 16];
        byte[] results = new byte[3 << 16];
        Arrays.fill(seen, -1);
        for (int offset = 0; offset < rgba.length; offset += 4) {
            int rgb = ((rgba[offset] & 255) << 16) | ((rgba[offset + 1] & 255) << 8) | (rgba[offset + 2] & 255);
            int place = (rgb * 0x9E3779B1) >>> 16;
            if (seen[place] != rgb) {
                seen[place] = rgb;
                Light.write(dye.apply(Light.read(rgba, offset, color).mul(factor)), results, place * 3);
            }
            System.arraycopy(results, place * 3, rgba, offset, 3);
        }
        Texture texture = new Texture(new Image(Encoder.png(pixels), Image.PNG));
        texture.sampler = slot.texture.sampler;
        TextureSlot dyed = new TextureSlot(texture);
        dyed.texCoord = slot.texCoord;
        dyed.transform = slot.transform;
        return dyed;
    }
}
