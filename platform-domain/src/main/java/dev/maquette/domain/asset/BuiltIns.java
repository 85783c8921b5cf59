package dev.maquette.domain.asset;

import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.domain.upload.FileFormat;
import dev.maquette.protocol.EngineLaunch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Installs the starter avatars and built-in clips as public assets, once for each version of the engine. */
@Service
public class BuiltIns {

    /** The workspace that owns them. */
    public static final String WORKSPACE = "ws_builtin";

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Shelf shelf;
    private final Blobs blobs;

    BuiltIns(Transactions transactions, JdbcClient jdbc, Shelf shelf, Blobs blobs) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.shelf = shelf;
        this.blobs = blobs;
    }

    /** A file that the engine made, and has processed like any upload. */
    public record Item(AssetKind kind, String slug, String name, String description, Path file, Derived derived) {}

    public boolean areInstalled() {
        return jdbc.sql("select exists (select from built_in_release where engine_version = ?)")
                .param(EngineLaunch.VERSION)
                .query(Boolean.class)
                .single();
    }

    /** Installs all or nothing. Of workers that start together, one does it and the others find it done. */
    public void install(List<Item> items) throws IOException {
        Map<Item, Original> originals = new LinkedHashMap<>();
        for (Item item : items.reversed()) {
            String filename = item.slug() + (item.kind() == AssetKind.AVATAR ? ".vrm" : ".vrma");
            originals.put(
                    item,
                    new Original(
                            filename, FileFormat.GLB, Files.size(item.file()), blobs.store(WORKSPACE, item.file())));
        }
        transactions.run(WORKSPACE, () -> {
            if (jdbc.sql("insert into built_in_release values (?) on conflict do nothing")
                            .param(EngineLaunch.VERSION)
                            .update()
                    == 1) {
                originals.forEach(this::put);
            }
        });
    }

    private void put(Item item, Original original) {
        String id = item.kind().builtInId(item.slug());
        // One that the operator took down keeps its id until it is purged.
        if (jdbc.sql("select exists (select from asset where id = ? and deleted_at is not null)")
                .param(id)
                .query(Boolean.class)
                .single()) {
            return;
        }
        Asset asset = shelf.tryLock(item.kind(), id)
                .orElseGet(() -> shelf.create(
                        WORKSPACE,
                        item.kind(),
                        id,
                        item.name(),
                        new AssetInput(
                                item.name(),
                                item.slug(),
                                item.description(),
                                List.of(item.kind() == AssetKind.AVATAR ? "starter" : "built-in"),
                                Visibility.PUBLIC,
                                null,
                                null,
                                null,
                                null,
                                null)));
        if (shelf.served(asset)
                .filter(version -> version.holds(original.sha256()))
                .isEmpty()) {
            shelf.addReadyVersion(asset, original, item.derived());
            shelf.requireLicense(asset);
            shelf.save(asset);
        }
    }
}
