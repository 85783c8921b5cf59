package dev.maquette.domain.asset;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Reads, lists and deletes avatars, animations and their versions. */
@Service
public class Library {

    private final Transactions transactions;
    private final Catalog catalog;
    private final Shelf shelf;
    private final VersionRepository versions;
    private final Audit audit;

    Library(Transactions transactions, Catalog catalog, Shelf shelf, VersionRepository versions, Audit audit) {
        this.transactions = transactions;
        this.catalog = catalog;
        this.shelf = shelf;
        this.versions = versions;
        this.audit = audit;
    }

    /** A window on an asset's versions. */
    @Schema(name = "VersionList", description = "A window on the versions, newest first.")
    public record Versions(
            @Schema(description = "The versions in the window.")
            List<VersionCard> versions,

            @Schema(description = "How many are kept.", example = "2")
            long total,

            @Schema(description = "The size of the window.", example = "20")
            int limit,

            @Schema(description = "How many come before it.", example = "0")
            int offset) {}

    public AssetCard get(Caller caller, AssetKind kind, String id, Wait wait) {
        return catalog.card(catalog.settled(catalog.visible(caller, kind, id), wait));
    }

    /** Finds one of the workspace's assets, or else a built-in one. Other workspaces' slugs name nothing here. */
    public AssetCard getBySlug(Caller caller, AssetKind kind, String slug) {
        AssetQuery query = new AssetQuery(true, "", List.of(), slug);
        return Stream.of(caller.require(Scope.AVATARS_READ), BuiltIns.WORKSPACE)
                .flatMap(owner ->
                        transactions.in(owner, () -> catalog.search(kind, query, new Paging(1, 0))).assets().stream())
                .findFirst()
                .orElseThrow(() -> Refusal.notFound(kind.toString()));
    }

    public AssetPage list(Caller caller, AssetKind kind, AssetQuery query, Paging paging) {
        Inputs.check(query);
        return query.mine()
                ? transactions.in(caller.require(Scope.AVATARS_READ), () -> catalog.search(kind, query, paging))
                : catalog.search(kind, query, paging);
    }

    /** Lists the built-in assets and then the workspace's own. */
    public AssetPage listWithBuiltIns(Caller caller, AssetKind kind, String words, Paging paging) {
        String workspaceId = caller.require(Scope.AVATARS_READ);
        AssetQuery query = new AssetQuery(true, words, List.of(), null);
        Inputs.check(query);
        AssetPage builtIn = transactions.in(BuiltIns.WORKSPACE, () -> catalog.search(kind, query, paging));
        Paging rest = new Paging(paging.limit(), (int) Math.max(0, paging.offset() - builtIn.total()));
        AssetPage own = transactions.in(workspaceId, () -> catalog.search(kind, query, rest));
        return new AssetPage(
                Stream.concat(builtIn.assets().stream(), own.assets().stream())
                        .limit(paging.limit())
                        .toList(),
                builtIn.total() + own.total(),
                true,
                paging.limit(),
                paging.offset());
    }

    public void delete(Caller caller, AssetKind kind, String id, Precondition precondition) {
        transactions.run(caller.require(Scope.AVATARS_DELETE), () -> {
            Asset asset = shelf.lock(kind, id);
            precondition.check(asset.revision());
            shelf.delete(asset);
            audit.record(caller, kind + ".deleted", id);
        });
    }

    public Versions versions(Caller caller, AssetKind kind, String id, Paging paging) {
        return transactions.in(caller.require(Scope.AVATARS_READ), () -> {
            Asset asset = shelf.lock(kind, id);
            List<AssetVersion> all = versions.findByAssetIdOrderByNumberDesc(id);
            List<VersionCard> window = all.stream()
                    .skip(paging.offset())
                    .limit(paging.limit())
                    .map(version -> version.card(asset))
                    .toList();
            return new Versions(window, all.size(), paging.limit(), paging.offset());
        });
    }

    /** Frees the storage of a version that is neither served nor the newest. */
    public void deleteVersion(Caller caller, AssetKind kind, String id, int number) {
        transactions.run(caller.require(Scope.AVATARS_DELETE), () -> {
            Asset asset = shelf.lock(kind, id);
            AssetVersion version =
                    versions.findByAssetIdAndNumber(id, number).orElseThrow(() -> Refusal.notFound("version"));
            if (number == asset.latestVersion() || version.card(asset).current()) {
                throw new Refusal(
                        ErrorCode.CONFLICT,
                        "The current version and the newest one stay. Upload another first, or delete the " + kind
                                + ".");
            }
            versions.delete(version);
            audit.record(caller, kind + ".version_deleted", id, Integer.toString(number));
        });
    }
}
