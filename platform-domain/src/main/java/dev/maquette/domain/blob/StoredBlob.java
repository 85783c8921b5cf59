package dev.maquette.domain.blob;

/** A row of {@code blob}. */
public record StoredBlob(
        String id, String workspaceId, String sha256, long sizeBytes, String state, int referenceCount) {
    /** Gives its object's key in the bucket. */
    public String key() {
        return "blobs/" + workspaceId + "/" + sha256 + "." + id;
    }

    /** Tells whether the object is whole, and not on its way in or out. */
    public boolean isStored() {
        return state.equals("STORED");
    }
}
