package dev.maquette.domain.asset;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.domain.upload.FileFormat;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Avatars as something else wears them: an agent or a widget hands out the model and pictures, and nothing more. */
@Service
public class Bodies {
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Catalog catalog;
    private final Shelf shelf;
    private final Copies copies;
    private final Blobs blobs;
    private final Cache<BlobId, Abilities> abilities =
            Caffeine.newBuilder().maximumSize(1000).build();

    Bodies(Transactions transactions, JdbcClient jdbc, Catalog catalog, Shelf shelf, Copies copies, Blobs blobs) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.catalog = catalog;
        this.shelf = shelf;
        this.copies = copies;
        this.blobs = blobs;
    }

    /**
     * A ready avatar.
     *
     * @param mayBeHandedOut whether its licence, or its owner's word, lets strangers have the model
     */
    public record Body(
            Model model, String modelUrl, @Nullable String thumbnailUrl, boolean mayBeHandedOut) {}

    /** A ready avatar that may be handed out, and the number of the version that it serves. */
    public record Release(Body body, int version) {}

    /** What an avatar can do: the names of its own clips, and of the expressions and morphs that move its face. */
    public record Abilities(boolean humanoid, List<String> clips, List<String> expressions) {}

    /**
     * Gives the id under which the caller's workspace wears an avatar. Another workspace's is copied first, so that
     * its owner cannot take it away, unless the workspace has the same file in the same appearance already.
     */
    public String adopt(Caller caller, String path, String avatarId) {
        // Whoever may dress an agent in a private avatar can download it from there.
        return adopt(caller, path, avatarId, Scope.AVATARS_READ);
    }

    /** As the other, where a private avatar takes the given scope. */
    public String adopt(Caller caller, String path, String avatarId, Scope forPrivate) {
        String workspaceId = caller.requireSeat().workspaceId();
        Entry entry = catalog.usable(workspaceId, AssetKind.AVATAR, avatarId)
                .filter(found -> found.status() != AssetStatus.FAILED)
                .orElseThrow(
                        () -> Refusal.invalid(path, "must name a working avatar of this workspace, or a public one"));
        if (!entry.shared()) {
            caller.require(forPrivate);
        }
        if (entry.builtIn() || entry.workspaceId().equals(workspaceId)) {
            return avatarId;
        }
        Optional<String> twin = transactions.in(
                workspaceId,
                () -> jdbc
                        .sql("select * from own_asset where kind = 'AVATAR' and status = 'READY' and"
                                + " checksum_sha256 = ? order by created_at")
                        .param(entry.checksum())
                        .query(Entry::read)
                        .list()
                        .stream()
                        .filter(own -> own.appearance().equals(entry.appearance()))
                        .map(Entry::id)
                        .findFirst());
        if (twin.isPresent()) {
            return twin.get();
        }
        Caller copier = new Caller(
                caller.kind(),
                caller.subject(),
                caller.credentialId(),
                caller.seat(),
                Set.of(Scope.AVATARS_WRITE),
                caller.address());
        return copies.copy(copier, AssetKind.AVATAR, avatarId, AssetInput.NOTHING)
                .id();
    }

    /** Refuses to hand out a model against its licence, or notes the owner's word. It joins the caller's transaction. */
    public void requireLicense(String avatarId, boolean acknowledged) {
        shelf.tryLock(AssetKind.AVATAR, avatarId)
                .ifPresent(asset -> shelf.served(asset)
                        .filter(version -> !version.mayBeHandedOut())
                        .ifPresent(version -> {
                            if (!acknowledged) {
                                throw new Refusal(
                                        ErrorCode.LICENSE_RESTRICTED, "The avatar's " + Shelf.LICENSE_ADVICE + ".");
                            }
                            version.acknowledgeLicense();
                            shelf.save(asset);
                        }));
    }

    /** Gives an avatar for publishing. It refuses one that is not ready, and as {@link #requireLicense} does. */
    public Release release(String workspaceId, String avatarId, boolean acknowledged) {
        return transactions.in(workspaceId, () -> {
            // Its lock keeps a new version, under another licence, from coming in between.
            requireLicense(avatarId, acknowledged);
            catalog.usable(workspaceId, AssetKind.AVATAR, avatarId)
                    .orElseThrow(() -> Refusal.notFound("avatar"))
                    .requireReady();
            int version = shelf.tryLock(AssetKind.AVATAR, avatarId)
                    .flatMap(Asset::servedVersion)
                    .orElse(1);
            return new Release(find(workspaceId, avatarId).orElseThrow(), version);
        });
    }

    /** Refuses an avatar that is not the workspace's own, and tells whether strangers may see it. */
    public boolean requireOwn(String workspaceId, String avatarId) {
        return catalog.own(workspaceId, AssetKind.AVATAR, avatarId).shared();
    }

    /** Tells whether a worn avatar is still there, ready or not. */
    public boolean exists(String workspaceId, String avatarId) {
        return catalog.usable(workspaceId, AssetKind.AVATAR, avatarId).isPresent();
    }

    /** Finds a worn avatar, unless it has been deleted or is not ready. */
    public Optional<Body> find(String workspaceId, @Nullable String avatarId) {
        return ready(workspaceId, avatarId).map(entry -> {
            AssetCard card = catalog.card(entry);
            return new Body(
                    entry.model(),
                    Objects.requireNonNull(card.modelUrl()),
                    card.thumbnailUrl(),
                    card.licenseAcknowledged() || !card.licenseRestricted());
        });
    }

    public Download model(Body body, String filename) {
        BlobId blob = body.model().blob();
        return new Download(blobs.content(blob), FileFormat.GLB.contentType(), filename, blob.sha256(), false);
    }

    /** Reads a worn avatar's inspection. Call it outside transactions. */
    public Optional<Abilities> abilities(String workspaceId, @Nullable String avatarId) {
        return ready(workspaceId, avatarId)
                .map(entry -> entry.blob(entry.requireReady().inspection()))
                .map(report -> abilities.get(report, this::readAbilities));
    }

    /** Gives the names of the clips that every humanoid can play. */
    public List<String> builtInClips() {
        return transactions.withoutTenant(() -> jdbc.sql(
                        "select slug from public_asset where workspace_id = ? and kind = 'ANIMATION' order by slug")
                .param(BuiltIns.WORKSPACE)
                .query((row, number) -> row.getString(1))
                .list());
    }

    private Optional<Entry> ready(String workspaceId, @Nullable String avatarId) {
        return Optional.ofNullable(avatarId)
                .flatMap(id -> catalog.usable(workspaceId, AssetKind.AVATAR, id))
                .filter(entry -> entry.derived() != null);
    }

    private Abilities readAbilities(BlobId inspection) {
        try (InputStream in = blobs.content(inspection).open()) {
            JsonNode report = JsonMapper.shared().readTree(in);
            return new Abilities(
                    report.at("/rig/humanoid").asBoolean(false),
                    names(report.path("animations").valueStream().map(clip -> clip.path("name"))),
                    names(Stream.of("expressions", "morph_targets")
                            .flatMap(list -> report.path(list).valueStream())));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The names go into prompts, so a file cannot have them be endless. */
    public static List<String> names(Stream<JsonNode> names) {
        return names.map(name -> name.asString(""))
                .filter(name -> !name.isBlank() && name.length() <= 100)
                .distinct()
                .limit(100)
                .toList();
    }
}
