package dev.maquette.kit.model;

import java.util.Locale;

/** What a file may ask for. Each limit is checked before anything of that size is allocated. */
public enum Limits {
    FILE_BYTES(512L << 20, "bytes in a file", "Shrink its textures or meshes"),
    JSON_BYTES(32L << 20, "bytes of JSON besides embedded data", "Remove unused nodes, clips and extras"),
    JSON_VALUES(4_000_000, "JSON values", "Remove unused nodes, clips and extras"),
    JSON_DEPTH(64, "levels of JSON nesting", "Flatten its extras"),
    NODES(100_000, "nodes", "Join objects before exporting"),
    NODE_DEPTH(1_000, "levels of nodes", "Flatten the hierarchy"),
    FBX_NODE_DEPTH(256, "levels of nodes", "Flatten the hierarchy, or export a GLB"),
    DRAWS(200_000, "primitives after instancing", "Join objects before exporting"),
    TRIANGLES(10_000_000, "triangles after instancing", "Decimate the meshes"),
    VERTICES(30_000_000, "vertices after instancing", "Decimate the meshes"),
    MORPH_TARGETS(2_048, "morph targets in a mesh", "Remove unused shape keys"),
    MORPHED_VERTICES(500_000_000, "vertices times morph targets", "Remove unused shape keys or decimate the meshes"),
    DECODED_BYTES(1L << 30, "bytes of decoded geometry and clips", "Decimate the meshes or shorten the clips"),
    IMAGE_SIDE(16_384, "pixels on a side", "Scale the texture down; 2048 pixels suit an avatar"),
    IMAGE_PIXELS(8192L * 8192, "pixels", "Scale the texture down; 2048 pixels suit an avatar"),
    TOTAL_PIXELS(512L << 20, "texture pixels in all", "Scale the textures down; 2048 pixels suit an avatar"),
    ZIP_ENTRIES(10_000, "entries", "Zip only the model and its files"),
    ZIP_BYTES(1L << 30, "bytes when unpacked", "Zip only the model and its files");

    /** Any file may unpack or decode to this many bytes. */
    private static final long FREE_EXPANSION_BYTES = 32L << 20;

    /** Beyond {@link #FREE_EXPANSION_BYTES}, the bytes that each byte of a file may unpack or decode to. */
    private static final int EXPANSION_RATIO = 100;

    public final long max;
    private final String unit;
    private final String remedy;

    Limits(long max, String unit, String remedy) {
        this.max = max;
        this.unit = unit;
        this.remedy = remedy;
    }

    /** Refuses an amount past this limit, or out of all proportion to the bytes that it is made from. */
    public void checkExpansion(long amount, long sourceBytes, String subject) {
        check(amount, subject);
        if (amount > FREE_EXPANSION_BYTES + sourceBytes * EXPANSION_RATIO) {
            throw new ModelException(
                    ModelException.LIMIT_EXCEEDED,
                    String.format(
                            Locale.ROOT,
                            "%s has %,d %s, from only %,d bytes; the limit is %d MiB plus %d times its size. Save it without compression.",
                            subject,
                            amount,
                            unit,
                            sourceBytes,
                            FREE_EXPANSION_BYTES >> 20,
                            EXPANSION_RATIO));
        }
    }

    /**
     * Refuses an amount past this limit.
     *
     * @param subject what has that amount, such as "The model"
     */
    public void check(long amount, String subject) {
        if (amount > max) {
            throw new ModelException(
                    ModelException.LIMIT_EXCEEDED,
                    String.format(
                            Locale.ROOT, "%s has %,d %s; the limit is %,d. %s.", subject, amount, unit, max, remedy));
        }
    }
}
