package dev.maquette.domain.asset;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.job.Dispatcher;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.link.SignedLinks;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.domain.text.Folding;
import dev.maquette.domain.text.SearchText;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Decides who sees which asset: a workspace its own, and everyone the public and unlisted ones. */
@Service
public class Catalog {

    private static final String USABLE = """
        select * from own_asset where id = ? and kind = ?
        union all
        select * from public_asset where id = ? and kind = ? and workspace_id <> current_workspace()
        limit 1\
        """;

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Dispatcher dispatcher;
    private final SignedLinks links;
    private final Site site;

    Catalog(Transactions transactions, JdbcClient jdbc, Dispatcher dispatcher, SignedLinks links, Site site) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.dispatcher = dispatcher;
        this.links = links;
        this.site = site;
    }

    /** Gives a model that the caller may see, waiting for its first processing if that is under way. */
    public Model model(Caller caller, AssetKind kind, String id, Wait wait) {
        Entry entry = visible(caller, kind, id);
        return (entry.derived() == null ? settled(entry, wait) : entry).model();
    }

    /** Gives a ready model that a workspace may use, whoever is asking. */
    public Optional<Model> modelFor(String workspaceId, AssetKind kind, String id) {
        return usable(workspaceId, kind, id)
                .filter(entry -> entry.derived() != null)
                .map(Entry::model);
    }

    Entry visible(Caller caller, AssetKind kind, String id) {
        // A built-in clip answers to its bare name too, as it does in a render.
        String fullId = kind == AssetKind.ANIMATION && !kind.isId(id) ? kind.builtInId(id) : id;
        Optional<Entry> found = caller.can(Scope.AVATARS_READ)
                ? usable(caller.require(Scope.AVATARS_READ), kind, fullId)
                : find(null, "select * from public_asset where id = ? and kind = ?", fullId, kind.name());
        if (found.isEmpty() && !caller.isAnonymous()) {
            caller.require(Scope.AVATARS_READ);
        }
        return found.orElseThrow(() -> Refusal.notFound(kind.toString()));
    }

    Entry own(String workspaceId, AssetKind kind, String id) {
        return find(workspaceId, "select * from own_asset where id = ? and kind = ?", id, kind.name())
                .orElseThrow(() -> Refusal.notFound(kind.toString()));
    }

    Optional<Entry> usable(String workspaceId, AssetKind kind, String id) {
        return find(workspaceId, USABLE, id, kind.name(), id, kind.name());
    }

    /** Reads an entry again once its processing has ended or the wait is over. */
    Entry settled(Entry entry, Wait wait) {
        String jobId = entry.jobId();
        if (jobId == null || wait.patience().isZero()) {
            return entry;
        }
        dispatcher.await(entry.workspaceId(), jobId, wait);
        return own(entry.workspaceId(), entry.kind(), entry.id());
    }

    /** Searches the current tenant's assets or the public ones. */
    AssetPage search(AssetKind kind, AssetQuery query, Paging paging) {
        Matches matches = jdbc.sql("select * from search_assets(?, ?, ?, ?, ?, ?, ?, ?)")
                .params(kind.name(), query.mine(), SearchText.wordPatterns(query.q()), SearchText.prefix(query.q()))
                .param(query.tag().stream()
                        .map(Folding::tag)
                        .filter(tag -> !tag.isEmpty())
                        .toArray(String[]::new))
                .param(query.slug())
                .params(paging.limit(), paging.offset())
                .query((row, number) -> new Matches(row.getLong("total"), row.getBoolean("exact"), (String[])
                        row.getArray("ids").getArray()))
                .single();
        List<AssetCard> cards = jdbc.sql("select * from " + (query.mine() ? "own_asset" : "public_asset")
                        + " where id = any(?) order by array_position(?::text[], id)")
                .param(matches.ids())
                .param(matches.ids())
                .query((row, number) -> card(Entry.read(row, number)))
                .list();
        return new AssetPage(cards, matches.total(), matches.exact(), paging.limit(), paging.offset());
    }

    AssetCard card(Entry entry) {
        return card(entry, true);
    }

    /** Gives a card, with a private asset's signed URLs only for one who {@code mayRead} it. */
    AssetCard card(Entry entry, boolean mayRead) {
        Derived files = entry.derived();
        boolean linked = mayRead || entry.shared();
        return new AssetCard(
                entry.id(),
                entry.name(),
                entry.slug(),
                entry.description(),
                entry.tags(),
                entry.visibility(),
                entry.status(),
                entry.failure(),
                entry.version(),
                entry.sizeBytes(),
                entry.checksum(),
                files == null || !linked ? null : url(entry, AssetFile.MODEL),
                files == null || !linked || files.thumbnail() == null ? null : url(entry, AssetFile.THUMBNAIL),
                entry.kind() == AssetKind.AVATAR ? entry.appearance().toJson() : null,
                files != null && files.licenseRestricted(),
                entry.licenseAcknowledged(),
                entry.builtIn(),
                entry.jobId(),
                entry.createdAt(),
                entry.updatedAt(),
                entry.revision());
    }

    private String url(Entry entry, AssetFile file) {
        String path = file.path(entry.kind(), entry.id());
        return entry.shared() ? site.url(path) : links.url(entry.workspaceId(), path);
    }

    private Optional<Entry> find(@Nullable String workspaceId, String query, String... parameters) {
        return transactions.read(workspaceId, query, Entry::read, parameters).stream()
                .findFirst();
    }

    private record Matches(long total, boolean exact, String[] ids) {}
}
