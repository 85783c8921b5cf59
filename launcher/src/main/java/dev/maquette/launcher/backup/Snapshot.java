package dev.maquette.launcher.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.blob.StoredBlob;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.domain.upload.PresignedUploads;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.RowCallbackHandler;

/**
 * The database at one instant, in scratch files.
 *
 * @param tables under their names in the archive
 * @param objects a {@link Wanted} as JSON on each line, as there may be millions
 */
record Snapshot(Manifest manifest, Map<String, Scratch.Piece> tables, Path objects) {
    private static final String MIGRATION_LOCK = "(hashtext('maquette.migrate'))";

    /**
     * An object that a row stands for.
     *
     * @param blob absent for an upload that nobody has used yet, which may not have been sent at all
     */
    record Wanted(String key, @Nullable StoredBlob blob) {}

    /** Reads everything in one transaction. A migration that is under way is waited for, and the next one waits. */
    static Snapshot take(Database database, Scratch scratch) throws SQLException, IOException {
        database.run("select pg_advisory_lock_shared" + MIGRATION_LOCK);
        database.begin();
        database.run("set transaction isolation level repeatable read, read only");
        List<String> migrations = database.migrations();
        if (migrations.isEmpty()) {
            throw new SetupException("The database holds no Maquette, so there is nothing to back up."
                    + " Check MAQUETTE_DATA_DIR or MAQUETTE_DATABASE_OWNER_URL.");
        }
        List<Manifest.Table> tables = new ArrayList<>();
        Map<String, Scratch.Piece> pieces = new LinkedHashMap<>();
        for (String name : database.texts("select relname::text " + Database.TABLES + " order by 1")) {
            List<String> columns = database.texts("""
                    select attname::text from pg_attribute
                    where attrelid = ?::regclass and attnum > 0 and not attisdropped and attgenerated = '' order by attnum""", Database.quote(name));
            AtomicLong rows = new AtomicLong();
            Scratch.Piece piece = scratch.write(out -> rows.set(copy(database, Database.target(name, columns), out)));
            pieces.put(Manifest.Table.entry(name), piece);
            tables.add(new Manifest.Table(name, columns, rows.get(), piece.sha256()));
        }
        Manifest manifest = new Manifest(
                Manifest.FORMAT,
                Manifest.VERSION,
                database.sql("select now()").query(Timestamp.class).single().toInstant(),
                migrations,
                database.texts("select secret_fingerprint from instance").stream()
                        .findFirst()
                        .orElse(null),
                tables,
                sequences(database));
        Path objects = scratch.write(out -> listObjects(database, out)).path();
        database.commit();
        database.run("select pg_advisory_unlock_shared" + MIGRATION_LOCK);
        return new Snapshot(manifest, pieces, objects);
    }

    private static long copy(Database database, String target, OutputStream out) throws IOException {
        try (OutputStream packed = new BufferedOutputStream(new GZIPOutputStream(out, 64 << 10), 64 << 10)) {
            return database.copy().copyOut("copy " + target + " to stdout", packed);
        } catch (SQLException e) {
            throw new IOException("Postgres could not copy " + target + ": " + e.getMessage(), e);
        }
    }

    /** Sequences know no snapshot, so these are at least as high as any number in the tables. */
    private static Map<String, Long> sequences(Database database) {
        Map<String, Long> values = new TreeMap<>();
        database.sql(
                        "select sequencename, last_value from pg_sequences where schemaname = 'public' and last_value is not null")
                .query((RowCallbackHandler) row -> values.put(row.getString(1), row.getLong(2)));
        return values;
    }

    private static void listObjects(Database database, OutputStream out) throws IOException {
        try (Stream<StoredBlob> blobs = database
                .sql("select * from blob where state = 'STORED' order by id")
                .query(new DataClassRowMapper<>(StoredBlob.class))
                .stream()) {
            for (Iterator<StoredBlob> all = blobs.iterator(); all.hasNext(); ) {
                StoredBlob blob = all.next();
                out.write((Json.write(new Wanted(blob.key(), blob)) + "\n").getBytes(UTF_8));
            }
        }
        for (String key : database.sql("select workspace_id, id from upload where not used")
                .query((row, number) -> PresignedUploads.key(row.getString(1), row.getString(2)))
                .list()) {
            out.write((Json.write(new Wanted(key, null)) + "\n").getBytes(UTF_8));
        }
    }
}
