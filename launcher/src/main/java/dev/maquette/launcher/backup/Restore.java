package dev.maquette.launcher.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.blob.ObjectStore;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.storage.database.Migrations;
import dev.maquette.storage.objects.S3Objects;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;

/**
 * Builds the schema as it was at the backup, fills it, and then migrates it as an upgrade would. The rows are committed
 * after the last object is in the bucket, so a restore that fails leaves a database that is still empty.
 */
final class Restore {
    private final Archive archive;
    private final Settings settings;
    private final Scratch scratch;

    Restore(Archive archive, Settings settings, Scratch scratch) {
        this.archive = archive;
        this.settings = settings;
        this.scratch = scratch;
    }

    /**
     * Restores into an empty database.
     *
     * @param beforeChanges runs once it is certain that the target may be used
     */
    void run(Runnable beforeChanges) throws IOException, SQLException {
        try (Database database = new Database(settings)) {
            if (database.texts("select 'held' where pg_try_advisory_lock(hashtext('maquette.restore'))")
                    .isEmpty()) {
                throw new SetupException("Another restore into this database is under way. Nothing was changed.");
            }
            Vacancy.require(database);
            try (S3Objects objects = new S3Objects(settings)) {
                beforeChanges.run();
                Migrations.rebuild(settings, archive.manifest().migrations().getLast());
                fill(database, objects);
            }
        }
    }

    private void fill(Database database, ObjectStore objects) throws IOException, SQLException {
        database.begin();
        List<String> rearming = disarm(database);
        Map<String, Manifest.Table> tables = archive.manifest().tables().stream()
                .collect(Collectors.toMap(table -> Manifest.Table.entry(table.name()), table -> table));
        try (Transfers<Path> uploads = new Transfers<>(Files::delete)) {
            archive.read(scratch, (name, content) -> {
                if (tables.containsKey(name)) {
                    load(database, tables.remove(name), content);
                } else if (name.startsWith(Layout.OBJECTS)) {
                    Path file = scratch.write(content::transferTo).path();
                    uploads.start(() -> {
                        objects.put(name.substring(Layout.OBJECTS.length()), file);
                        return file;
                    });
                } else if (name.equals(Layout.MISSING)) {
                    markUnwritten(database, new String(content.readAllBytes(), UTF_8));
                }
            });
            uploads.finish();
        }
        if (!tables.isEmpty()) {
            throw new IOException("the archive lacks " + String.join(", ", tables.keySet()));
        }
        archive.manifest()
                .sequences()
                .forEach((name, value) -> database.texts("select setval(?::regclass, ?)", Database.quote(name), value));
        for (String statement : rearming) {
            database.run(statement);
        }
        database.run("analyze " + String.join(", ", database.texts("select oid::regclass::text " + Database.TABLES)));
        database.commit();
    }

    /**
     * Empties the tables of what migrations put there, and switches off foreign keys, so that any order will do, and
     * triggers, which would count references and raise events a second time.
     *
     * @return the statements that put both back, and so check every reference
     */
    private static List<String> disarm(Database database) throws SQLException {
        String keys =
                " from pg_constraint where contype = 'f' and connamespace = 'public'::regnamespace and conparentid = 0";
        String triggers = " from pg_trigger where not tgisinternal and tgenabled = 'O' and tgrelid in (select oid "
                + Database.TABLES + ")";
        List<String> rearming = database.texts(
                "select format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))"
                        + keys
                        + " union all select format('alter table %s enable trigger %I', tgrelid::regclass, tgname)"
                        + triggers);
        database.run(String.join(
                "; ",
                database.texts("select format('alter table %s drop constraint %I', conrelid::regclass, conname)" + keys
                        + " union all select format('alter table %s disable trigger %I', tgrelid::regclass, tgname)"
                        + triggers)));
        database.run("truncate " + String.join(", ", database.texts("select oid::regclass::text " + Database.TABLES)));
        return rearming;
    }

    private static void load(Database database, Manifest.Table table, InputStream content) throws IOException {
        try (InputStream rows = new GZIPInputStream(content, 64 << 10)) {
            long loaded = database.copy()
                    .copyIn("copy " + Database.target(table.name(), table.columns()) + " from stdin", rows);
            if (loaded != table.rows()) {
                throw new IOException(table.name() + " has " + loaded + " rows, and should have " + table.rows());
            }
        } catch (SQLException e) {
            throw new IOException("Postgres refused the table " + table.name() + ": " + e.getMessage(), e);
        }
    }

    /** Left as stored, such a row would make a new upload of the same file look needless. */
    private static void markUnwritten(Database database, String keys) {
        database.sql("update blob set state = 'WRITING' where id = any (?)")
                .param(keys.lines()
                        .map(key -> key.substring(key.lastIndexOf('.') + 1))
                        .toArray(String[]::new))
                .update();
    }
}
