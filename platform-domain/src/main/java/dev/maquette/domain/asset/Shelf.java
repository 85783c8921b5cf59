package dev.maquette.domain.asset;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.protocol.Accessory;
import dev.maquette.protocol.Appearance;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Component;

/** The steps that the use cases put together. Each runs in the caller's transaction, with the workspace locked. */
@Component
class Shelf implements Sweep {

    static final String LICENSE_ADVICE =
            "VRM licence forbids redistribution. If you have the right to share it, send acknowledge_license: true";

    private static final int MOST_VERSIONS = 1000;

    private final Transactions transactions;
    private final AssetRepository assets;
    private final VersionRepository versions;
    private final Catalog catalog;
    private final ApplicationEventPublisher events;
    private final Clock clock;

    Shelf(
            Transactions transactions,
            AssetRepository assets,
            VersionRepository versions,
            Catalog catalog,
            ApplicationEventPublisher events,
            Clock clock) {
        this.transactions = transactions;
        this.assets = assets;
        this.versions = versions;
        this.catalog = catalog;
        this.events = events;
        this.clock = clock;
    }

    /** Makes an asset that still needs its first version. */
    Asset create(String workspaceId, AssetKind kind, String id, String defaultName, AssetInput input) {
        Asset asset = new Asset(
                id, workspaceId, kind, Objects.requireNonNullElse(input.name(), defaultName), clock.instant());
        describe(asset, input);
        return assets.save(asset);
    }

    Optional<Asset> tryLock(AssetKind kind, String id) {
        return assets.lock(kind, id);
    }

    Asset lock(AssetKind kind, String id) {
        return tryLock(kind, id).orElseThrow(() -> Refusal.notFound(kind.toString()));
    }

    void describe(Asset asset, AssetInput input) {
        Predicate<String> taken = slug -> assets.existsByKindAndSlugAndDeletedAtIsNull(asset.kind(), slug);
        String slug = input.slug();
        if (slug == null) {
            slug = asset.slug().isEmpty() ? Slugs.free(asset.name(), asset.kind(), taken) : asset.slug();
        } else if (!slug.equals(asset.slug()) && taken.test(slug)) {
            throw new Refusal(
                    ErrorCode.CONFLICT,
                    "Another " + asset.kind() + " of this workspace has the slug " + slug + ". Choose a different one.",
                    List.of(new Refusal.Detail("slug", "is taken")));
        }
        asset.describe(input, slug);
    }

    /** Refuses accessories that the caller could not see, so that saving one never widens what they can render. */
    void checkAccessories(Caller caller, AssetInput input) {
        List<Accessory> accessories =
                input.parsedAppearance().orElse(Appearance.NONE).accessories();
        for (int index = 0; index < accessories.size(); index++) {
            String id = accessories.get(index).avatarId();
            if (catalog.usable(caller.requireSeat().workspaceId(), AssetKind.AVATAR, id)
                    .filter(entry -> entry.status() != AssetStatus.FAILED)
                    .filter(entry -> entry.shared() || caller.can(Scope.AVATARS_READ))
                    .isEmpty()) {
                throw Refusal.invalid(
                        "appearance.accessories[" + index + "].avatar_id",
                        "must name a working avatar of this workspace, or a public one");
            }
        }
    }

    AssetVersion addVersion(Asset asset, Original file) {
        if (asset.latestVersion() > 0 && latest(asset).isProcessing()) {
            throw Refusal.retryLater(
                    ErrorCode.CONFLICT,
                    "Version " + asset.latestVersion() + " is still being processed. " + "Wait for it with GET "
                            + asset.kind().path(asset.id()) + "?wait=60.",
                    Duration.ofSeconds(2));
        }
        if (versions.countByAssetId(asset.id()) >= MOST_VERSIONS) {
            throw new Refusal(
                    ErrorCode.PLAN_LIMIT,
                    "An " + asset.kind() + " keeps " + MOST_VERSIONS + " versions. Delete old ones.");
        }
        return versions.save(new AssetVersion(asset, file, clock.instant()));
    }

    /** Adds a version that needs no processing, and serves it. */
    AssetVersion addReadyVersion(Asset asset, Original file, Derived derived) {
        AssetVersion version = addVersion(asset, file);
        version.complete(derived);
        asset.serve(version.number());
        return version;
    }

    AssetVersion latest(Asset asset) {
        return versions.findByAssetIdAndNumber(asset.id(), asset.latestVersion())
                .orElseThrow();
    }

    Optional<AssetVersion> served(Asset asset) {
        return asset.servedVersion().flatMap(number -> versions.findByAssetIdAndNumber(asset.id(), number));
    }

    void requireLicense(Asset asset) {
        if (asset.isHandedOut()
                && !served(asset).map(AssetVersion::mayBeHandedOut).orElse(true)) {
            throw new Refusal(ErrorCode.LICENSE_RESTRICTED, "This model's " + LICENSE_ADVICE + ".");
        }
    }

    /** Records that the asset changed, and writes it where the views can see it. */
    void save(Asset asset) {
        asset.touch(clock.instant());
        assets.flush();
        if (asset.kind() == AssetKind.AVATAR) {
            events.publishEvent(new AvatarChanged(asset.workspaceId(), asset.id()));
        }
    }

    void delete(Asset asset) {
        asset.delete(clock.instant());
        save(asset);
    }

    @Override
    public String dueFunction() {
        return "due_assets";
    }

    /** Purges a deleted asset. Its versions go with it, and their triggers release the blobs. */
    @Override
    public void sweep(String workspaceId, String id) {
        transactions.run(workspaceId, () -> assets.deleteAllByIdInBatch(List.of(id)));
    }
}
