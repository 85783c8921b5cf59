package dev.maquette.kit.model;

/** An encoded picture. */
public final class Image extends Property {
    public static final String PNG = "image/png";
    public static final String JPEG = "image/jpeg";
    public static final String WEBP = "image/webp";
    public static final String KTX2 = "image/ktx2";

    /** Shared between copies of a document: replace the array, never write into it. */
    public byte[] bytes;

    /** What the bytes really are, whatever the file declared. */
    public String mimeType;

    public Image(byte[] bytes, String mimeType) {
        this.bytes = bytes;
        this.mimeType = mimeType;
    }

    /** Whether every glTF client reads its format. */
    public boolean isPortable() {
        return mimeType.equals(PNG) || mimeType.equals(JPEG);
    }
}
