package dev.maquette.domain.asset;

import dev.maquette.domain.text.Folding;
import dev.maquette.protocol.Appearance;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An avatar or an animation: what its owner says about it, and which of its versions count. */
@Entity
class Asset {

    @Id
    private String id;

    private String workspaceId;

    @Enumerated(EnumType.STRING)
    private AssetKind kind;

    private String name;
    private String slug = "";
    private String description = "";
    private String[] tags = {};

    @Enumerated(EnumType.STRING)
    private Visibility visibility = Visibility.PRIVATE;

    private String appearance = Appearance.NONE.toJson().toString();

    @SuppressWarnings("unused") // Read by search_assets.
    private String searchText = "";

    private int latestVersion;

    @SuppressWarnings("unused") // Read by the views.
    private int shownVersion;

    private @Nullable Integer servedVersion;
    private long revision;

    @SuppressWarnings("unused")
    private Instant createdAt;

    @SuppressWarnings("unused")
    private Instant updatedAt;

    @SuppressWarnings("unused")
    private @Nullable Instant deletedAt;

    protected Asset() {}

    Asset(String id, String workspaceId, AssetKind kind, String name, Instant now) {
        this.id = id;
        this.workspaceId = workspaceId;
        this.kind = kind;
        this.name = name;
        this.createdAt = now;
        this.updatedAt = now;
    }

    /** Applies what the input sets. The caller has checked the slug and the accessories. */
    void describe(AssetInput input, String newSlug) {
        name = Objects.requireNonNullElse(input.name(), name).strip();
        slug = newSlug;
        description = Objects.requireNonNullElse(input.description(), description);
        visibility = Objects.requireNonNullElse(input.visibility(), visibility);
        List<String> givenTags = input.tags();
        if (givenTags != null) {
            tags = givenTags.stream().map(Folding::tag).distinct().toArray(String[]::new);
        }
        input.parsedAppearance().ifPresent(given -> appearance = given.toJson().toString());
        searchText = Folding.fold(String.join("\n", name, slug, String.join("\n", tags), description));
    }

    /** Takes the next version's number. Until it is ready, the version before it is still served. */
    int beginVersion() {
        latestVersion++;
        shownVersion = latestVersion;
        return latestVersion;
    }

    void serve(int version) {
        servedVersion = version;
    }

    /** Goes back to the served version, if there is one, after a newer one has failed. */
    void fallBack() {
        shownVersion = Objects.requireNonNullElse(servedVersion, latestVersion);
    }

    void withdraw() {
        visibility = Visibility.PRIVATE;
    }

    void delete(Instant now) {
        deletedAt = now;
    }

    void touch(Instant now) {
        revision++;
        updatedAt = now;
    }

    boolean isHandedOut() {
        return visibility != Visibility.PRIVATE;
    }

    String id() {
        return id;
    }

    String workspaceId() {
        return workspaceId;
    }

    AssetKind kind() {
        return kind;
    }

    String name() {
        return name;
    }

    String slug() {
        return slug;
    }

    int latestVersion() {
        return latestVersion;
    }

    Optional<Integer> servedVersion() {
        return Optional.ofNullable(servedVersion);
    }

    long revision() {
        return revision;
    }
}
