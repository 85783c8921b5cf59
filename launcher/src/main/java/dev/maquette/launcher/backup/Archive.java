package dev.maquette.launcher.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.request.Json;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.storage.database.Migrations;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * A backup that has been read to its end and found whole.
 *
 * @param secretKey absent when it was left out
 */
record Archive(Path file, Manifest manifest, @Nullable String secretKey, long objects) {
    private static final int LARGEST_TEXT = 16 << 20;

    /** Is shown each entry, and may read as much of it as it likes. */
    interface Visitor {
        void visit(String name, InputStream content) throws IOException;
    }

    /** Checks every checksum, and that this release knows the schema. */
    static Archive verify(Path file, Scratch scratch) throws IOException {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new SetupException(
                    file + " is not a file that you can read. Restoring reads it twice, so a pipe will not do.");
        }
        Map<String, String> texts = new HashMap<>();
        AtomicLong objects = new AtomicLong();
        read(file, scratch, (name, content) -> {
            if (name.equals(Layout.MANIFEST) || name.equals(Layout.SECRET_KEY)) {
                texts.put(name, new String(content.readNBytes(LARGEST_TEXT), UTF_8).strip());
            }
            if (name.equals(Layout.MANIFEST)) {
                // Before the checksums, which a later format may keep elsewhere.
                checkFormat(file, Objects.requireNonNull(texts.get(name)));
            }
            objects.addAndGet(name.startsWith(Layout.OBJECTS) ? 1 : 0);
        });
        Manifest manifest = Json.MAPPER.readValue(texts.get(Layout.MANIFEST), Manifest.class);
        if (Collections.indexOfSubList(Migrations.scripts(), manifest.migrations()) != 0) {
            throw new SetupException(file + " has a schema that this release does not know (up to "
                    + manifest.migrations().getLast() + "). Restore it with the release that made it, or a later one.");
        }
        return new Archive(file, manifest, texts.get(Layout.SECRET_KEY), objects.get());
    }

    /** Goes through it once more, and again ends by checking all that was read. */
    void read(Scratch scratch, Visitor visitor) throws IOException {
        read(file, scratch, visitor);
    }

    private static void read(Path file, Scratch scratch, Visitor visitor) throws IOException {
        Path computed = scratch.file();
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 20);
                BufferedWriter lines = Files.newBufferedWriter(computed)) {
            Entries entries = new Entries(file, in);
            for (String name = Layout.MANIFEST; !name.equals(Layout.CHECKSUMS); name = entries.next()) {
                MessageDigest digest = Tokens.sha256();
                InputStream content = new DigestInputStream(entries, digest);
                visitor.visit(name, content);
                content.transferTo(OutputStream.nullOutputStream());
                lines.write(Layout.checksumLine(HexFormat.of().formatHex(digest.digest()), name));
            }
            lines.flush();
            compare(entries, computed);
        }
    }

    private static void compare(Entries checksums, Path computed) throws IOException {
        BufferedReader stated = new BufferedReader(new InputStreamReader(checksums, UTF_8));
        try (BufferedReader found = Files.newBufferedReader(computed)) {
            for (String line = found.readLine(); line != null; line = found.readLine()) {
                if (!line.equals(stated.readLine())) {
                    throw checksums.damaged(
                            line.substring(line.indexOf(' ') + 1).strip() + " does not match its checksum");
                }
            }
        }
        if (stated.readLine() != null) {
            throw checksums.damaged("it lacks entries that " + Layout.CHECKSUMS + " lists");
        }
    }

    private static void checkFormat(Path file, String text) {
        JsonNode manifest;
        try {
            manifest = Json.MAPPER.readTree(text);
        } catch (JacksonException e) {
            // The checksums will name it.
            return;
        }
        if (!manifest.path("format").asString("").equals(Manifest.FORMAT)) {
            throw Entries.foreign(file);
        }
        if (manifest.path("version").asInt(0) > Manifest.VERSION) {
            throw new SetupException(
                    file + " is in format " + manifest.path("version") + ", and this release reads up to "
                            + Manifest.VERSION + ". Restore it with the release that made it, or a later one.");
        }
    }
}
