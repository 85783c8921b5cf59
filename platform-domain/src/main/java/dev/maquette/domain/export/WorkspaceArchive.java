package dev.maquette.domain.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.blob.ObjectStore;
import dev.maquette.domain.blob.Spool;
import dev.maquette.domain.blob.StoredBlob;
import dev.maquette.domain.request.Json;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.springframework.jdbc.core.JdbcOperations;
import tools.jackson.databind.node.ObjectNode;

/**
 * A workspace's records, set aside in a scratch file so that no transaction waits for a slow reader or for the bucket.
 * docs/backup.md describes what it writes; raise {@link #VERSION} if that layout changes.
 */
public final class WorkspaceArchive implements AutoCloseable {
    private static final int VERSION = 1;
    private static final String README = """
            This is everything that one Maquette workspace held, without its secrets.

            manifest.json   What this is, when it was made, and how many records and files it has.
            records/        One file for each kind of record, with one JSON object a line.
            files/          Models, pictures, reports and speech, each named by its SHA-256.

            Avatars and animations are in records/asset.jsonl, and their versions in
            records/asset_version.jsonl. A version's original_sha256 names the file that was
            uploaded as its filename, model_sha256 a GLB, and thumbnail_sha256 a PNG.
            """;

    private final Spool.Slot records;
    private final ObjectNode manifest;

    private WorkspaceArchive(Spool.Slot records, ObjectNode manifest) {
        this.records = records;
        this.manifest = manifest;
    }

    /** Reads the records. It runs in the workspace's transaction, and {@link #writeTo} after it. */
    public static WorkspaceArchive of(JdbcOperations sql, String workspaceId, Spool spool, Instant now) {
        ObjectNode manifest = Json.object()
                .put("format", "maquette-workspace")
                .put("version", VERSION)
                .put("workspace_id", workspaceId)
                .put("created_at", now.toString())
                .put(
                        "schema",
                        sql.queryForObject(
                                "select max(version::integer) from flyway_schema_history where success",
                                Integer.class));
        Spool.Slot slot = spool.open();
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(slot.path())))) {
            zip.setLevel(Deflater.BEST_SPEED);
            Records.write(sql, workspaceId, zip).forEach(manifest.putObject("records")::put);
        } catch (IOException e) {
            slot.close();
            throw new UncheckedIOException(e);
        } catch (RuntimeException e) {
            slot.close();
            throw e;
        }
        return new WorkspaceArchive(slot, manifest);
    }

    /**
     * Writes the ZIP, and finishes it only when all went well, so that a failure cannot pass for a smaller workspace.
     *
     * @return the hashes of the files that the bucket no longer had
     */
    public List<String> writeTo(OutputStream out, ObjectStore objects) throws IOException {
        ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(out, 64 << 10));
        zip.setLevel(Deflater.BEST_SPEED);
        put(zip, "README.txt", new ByteArrayInputStream(README.getBytes(UTF_8)));
        // From here on a failure breaks the stream off, and is not mistaken for the file.
        zip.flush();
        List<String> missing = new ArrayList<>();
        try (ZipFile tables = new ZipFile(records.path().toFile())) {
            for (ZipEntry table : Collections.list(tables.entries())) {
                put(zip, table.getName(), tables.getInputStream(table));
            }
            manifest.put(
                    "files",
                    putFiles(zip, tables.getInputStream(tables.getEntry(Records.path("blob"))), objects, missing));
        }
        missing.forEach(manifest.putArray("missing_files")::add);
        put(zip, "manifest.json", new ByteArrayInputStream((manifest.toPrettyString() + "\n").getBytes(UTF_8)));
        zip.close();
        return missing;
    }

    private static long putFiles(ZipOutputStream zip, InputStream blobs, ObjectStore objects, List<String> missing)
            throws IOException {
        long count = 0;
        BufferedReader lines = new BufferedReader(new InputStreamReader(blobs, UTF_8));
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            StoredBlob blob = Json.MAPPER.readValue(line, StoredBlob.class);
            if (blob.isStored()) {
                InputStream content = objects.open(blob.key()).orElse(null);
                if (content != null) {
                    put(zip, "files/" + blob.sha256(), content);
                    count++;
                } else if (blob.referenceCount() > 0) {
                    missing.add(blob.sha256());
                }
            }
        }
        return count;
    }

    private static void put(ZipOutputStream zip, String name, InputStream content) throws IOException {
        try (content) {
            zip.putNextEntry(new ZipEntry(name));
            content.transferTo(zip);
        }
    }

    @Override
    public void close() {
        records.close();
    }
}
