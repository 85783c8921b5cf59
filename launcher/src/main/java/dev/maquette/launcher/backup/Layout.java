package dev.maquette.launcher.backup;

/** The names in an archive, in their order. The tables come between the key and the objects. */
final class Layout {
    static final String MANIFEST = "manifest.json";
    static final String SECRET_KEY = "secret.key";
    /** An object's key follows. */
    static final String OBJECTS = "objects/";
    /** The keys of the blobs that have a row but no object, one a line. */
    static final String MISSING = "missing.txt";
    /** Covers all that came before, as {@code sha256sum -c} reads it. Without it an archive is not whole. */
    static final String CHECKSUMS = "SHA256SUMS";

    private Layout() {}

    static String checksumLine(String sha256, String name) {
        return sha256 + "  " + name + "\n";
    }
}
