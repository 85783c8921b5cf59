package dev.maquette.launcher.backup;

import dev.maquette.domain.blob.ObjectStore;
import dev.maquette.domain.blob.StoredBlob;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.settings.Settings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.DataClassRowMapper;

/**
 * Saves the database, then the objects that it names. In that order none can be newer than the archive: an object is
 * written before its row counts as stored, and never changes.
 */
final class Backup {
    /**
     * What an archive holds.
     *
     * @param purged how many files the instance let go of while they were waiting their turn
     * @param lost the keys of the files that the instance needs, and that its bucket lacks or has altered
     */
    record Report(Manifest manifest, boolean hasSecretKey, long objects, long purged, List<String> lost) {}

    /** An object, or nothing where the bucket has none that is sound. */
    private record Fetched(Snapshot.Wanted wanted, Scratch.@Nullable Piece piece) {}

    private final Settings settings;
    private final ObjectStore objects;
    private final Scratch scratch;
    private final List<StoredBlob> missing = new ArrayList<>();
    private long copied;

    Backup(Settings settings, ObjectStore objects, Scratch scratch) {
        this.settings = settings;
        this.objects = objects;
        this.scratch = scratch;
    }

    Report writeTo(OutputStream out, boolean withSecretKey) throws IOException, SQLException {
        try (Database database = new Database(settings)) {
            // due_blobs looks for this lock.
            database.run("select pg_advisory_lock_shared(hashtext('maquette.backup'))");
            Snapshot snapshot = Snapshot.take(database, scratch);
            Manifest manifest = snapshot.manifest();
            Optional<String> key = withSecretKey ? secretKey(manifest) : Optional.empty();
            ArchiveWriter archive = new ArchiveWriter(out, scratch, manifest.createdAt());
            archive.add(
                    Layout.MANIFEST,
                    Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(manifest) + "\n");
            if (key.isPresent()) {
                archive.add(Layout.SECRET_KEY, key.get() + "\n");
            }
            for (Map.Entry<String, Scratch.Piece> table : snapshot.tables().entrySet()) {
                archive.add(table.getKey(), table.getValue());
            }
            copyObjects(snapshot.objects(), archive);
            archive.add(
                    Layout.MISSING,
                    missing.stream().map(blob -> blob.key() + "\n").collect(Collectors.joining()));
            List<String> lost = stillNeeded();
            archive.finish();
            return new Report(manifest, key.isPresent(), copied, missing.size() - lost.size(), lost);
        }
    }

    private Optional<String> secretKey(Manifest manifest) {
        Optional<String> key = settings.optional("SECRET_KEY");
        if (manifest.secretFingerprint() != null
                && key.filter(manifest::accepts).isEmpty()) {
            throw Settings.invalid(
                    "SECRET_KEY",
                    (key.isEmpty() ? "is not set" : "is not the key that this database was made with")
                            + ". Set it to the instance's key, or add --no-secret-key if you keep that elsewhere.");
        }
        return key;
    }

    private void copyObjects(Path list, ArchiveWriter archive) throws IOException {
        try (BufferedReader lines = Files.newBufferedReader(list);
                Transfers<Fetched> transfers = new Transfers<>(fetched -> take(fetched, archive))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                Snapshot.Wanted wanted = Json.MAPPER.readValue(line, Snapshot.Wanted.class);
                transfers.start(() -> fetch(wanted));
            }
            transfers.finish();
        }
    }

    private Fetched fetch(Snapshot.Wanted wanted) throws IOException {
        try (InputStream content = objects.open(wanted.key()).orElse(null)) {
            if (content == null) {
                return new Fetched(wanted, null);
            }
            Scratch.Piece piece = scratch.write(content::transferTo);
            if (wanted.blob() != null && !wanted.blob().sha256().equals(piece.sha256())) {
                Files.delete(piece.path());
                return new Fetched(wanted, null);
            }
            return new Fetched(wanted, piece);
        }
    }

    private void take(Fetched fetched, ArchiveWriter archive) throws IOException {
        if (fetched.piece() != null) {
            archive.add(Layout.OBJECTS + fetched.wanted().key(), fetched.piece());
            copied++;
        } else if (fetched.wanted().blob() != null) {
            missing.add(fetched.wanted().blob());
        }
    }

    /** Asks on a new connection: the first has been idle for as long as the objects took. */
    private List<String> stillNeeded() throws SQLException {
        try (Database now = new Database(settings)) {
            return now
                    .sql(
                            "select * from blob where id = any (?) and state = 'STORED' and reference_count > 0 order by id")
                    .param(missing.stream().map(StoredBlob::id).toArray(String[]::new))
                    .query(new DataClassRowMapper<>(StoredBlob.class))
                    .list()
                    .stream()
                    .map(StoredBlob::key)
                    .toList();
        }
    }
}
