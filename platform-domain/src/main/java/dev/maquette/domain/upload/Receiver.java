package dev.maquette.domain.upload;

import dev.maquette.domain.blob.ObjectStore;
import dev.maquette.domain.blob.Spool;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.health.Outages;
import dev.maquette.domain.request.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.text.Normalizer;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Streams uploads to local disk, so that what is checked and hashed is a copy that its sender can no longer change. */
@Service
public class Receiver {

    private static final Duration FETCH_TIME_LIMIT = Duration.ofSeconds(90);
    private static final int LONGEST_FILENAME = 120;

    private final Spool spool;
    private final Fetcher fetcher;
    private final ObjectStore objects;
    private final PresignedUploads presigned;

    Receiver(Spool spool, Fetcher fetcher, ObjectStore objects, PresignedUploads presigned) {
        this.spool = spool;
        this.fetcher = fetcher;
        this.objects = objects;
        this.presigned = presigned;
    }

    /** Receives a stream, and stops reading at the first byte past the limit. */
    public ReceivedFile fromStream(InputStream body, String filename, FileLimit limit) throws IOException {
        return receive(body, filename, limit, null);
    }

    public ReceivedFile fromUrl(String url, FileLimit limit) {
        try {
            return fetcher.get(url, limit.bytes(), FETCH_TIME_LIMIT, body -> receive(body, nameIn(url), limit, null));
        } catch (FetchException e) {
            throw e.isTooLarge() ? limit.exceeded() : Refusal.invalid("url", String.valueOf(e.getMessage()));
        }
    }

    /** Receives what was put at a presigned URL. Not every store enforces the signed length, so it is checked here. */
    public ReceivedFile fromStorageKey(String workspaceId, String storageKey, FileLimit limit) {
        expected(workspaceId, storageKey);
        try (InputStream body = objects.open(storageKey).orElseThrow(Receiver::noFileYet)) {
            // Read after the object was found: a dropped file's size and name are written just before it.
            PresignedUploads.Expected expected = expected(workspaceId, storageKey);
            ReceivedFile file = receive(body, Objects.requireNonNullElse(expected.filename(), ""), limit, expected);
            if (!Objects.equals(file.size(), expected.sizeBytes())) {
                file.close();
                throw Refusal.invalid(
                        "storage_key",
                        "holds " + file.size() + " bytes, but size_bytes was " + expected.sizeBytes()
                                + ". Presign again with the file's true size");
            }
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Tells whether a file has been put under a storage key. */
    public boolean hasArrived(String workspaceId, String storageKey) {
        expected(workspaceId, storageKey);
        try (InputStream body = objects.open(storageKey).orElse(null)) {
            return body != null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private PresignedUploads.Expected expected(String workspaceId, String storageKey) {
        return presigned
                .find(storageKey)
                .filter(upload -> upload.workspaceId().equals(workspaceId))
                .orElseThrow(PresignedUploads::unknownKey);
    }

    private static Refusal noFileYet() {
        return Refusal.invalid("storage_key", "has no file yet. PUT the file to its URL first");
    }

    private ReceivedFile receive(
            InputStream body, String filename, FileLimit limit, PresignedUploads.@Nullable Expected expected)
            throws IOException {
        Spool.Slot slot = spool.open();
        try {
            long size = 0;
            try (OutputStream out = Files.newOutputStream(slot.path())) {
                byte[] buffer = new byte[64 << 10];
                for (int read = body.read(buffer); read >= 0; read = body.read(buffer)) {
                    size += read;
                    limit.check(size);
                    out.write(buffer, 0, read);
                }
            }
            return new ReceivedFile(slot, bare(filename), FileFormat.of(slot.path()), size, expected);
        } catch (IOException | RuntimeException e) {
            slot.close();
            // Whoever sent the stream would take a full disk for a transfer that broke off.
            Optional<Refusal> outage = Outages.of(e);
            if (outage.isPresent()) {
                throw outage.get();
            }
            throw e;
        }
    }

    private static String nameIn(String url) {
        String last = url.replaceFirst("(?s)[?#].*", "").replaceFirst("(?s).*/", "");
        try {
            return URLDecoder.decode(last.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException strayPercentSign) {
            return last;
        }
    }

    /** Drops folders and invisible characters, and keeps the end of a long name, where its extension is. */
    private static String bare(String filename) {
        String name = Normalizer.normalize(filename, Normalizer.Form.NFC).replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}]", "");
        name = name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1)
                .strip();
        int excess = name.codePointCount(0, name.length()) - LONGEST_FILENAME;
        return name.substring(name.offsetByCodePoints(0, Math.max(0, excess)));
    }
}
