package dev.maquette.domain.speech;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.blob.Content;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Keeps what a workspace has had spoken: a provider's sound for 30 days, in the object store. The offline voice's files
 * are large and cost nothing, so strangers could fill a store with them; the recent ones are kept in memory instead.
 */
@Component
class SpeechCache implements Sweep {
    private static final Logger LOG = LoggerFactory.getLogger(SpeechCache.class);
    private static final int MOST_UNWRITTEN = 32;
    private static final Duration KEPT = Duration.ofDays(30);
    private static final int OFFLINE_BYTES = 16 << 20;

    private final Cache<String, Voice.Audio> offline = Caffeine.newBuilder()
            .maximumWeight(OFFLINE_BYTES)
            .weigher((String key, Voice.Audio audio) -> audio.bytes().length)
            .expireAfterAccess(Duration.ofHours(1))
            .build();

    /** Sounds on their way to the store. */
    private final Map<String, Voice.Audio> unwritten = new ConcurrentHashMap<>();

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Blobs blobs;
    private final Clock clock;

    SpeechCache(Transactions transactions, JdbcClient jdbc, Blobs blobs, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.blobs = blobs;
        this.clock = clock;
    }

    Optional<Download> find(String workspaceId, String key) {
        Voice.Audio fresh = unwritten.get(workspaceId + " " + key);
        if (fresh != null) {
            return Optional.of(inMemory(key, fresh));
        }
        return transactions
                .in(
                        workspaceId,
                        () -> jdbc.sql("select * from speech where key = ? and expires_at > ?")
                                .params(key, Timestamp.from(clock.instant()))
                                .query(Row.class)
                                .optional())
                .map(row -> row.file(blobs.content(new BlobId(workspaceId, row.blobSha256()))));
    }

    Download keep(String workspaceId, String key, Voice.Audio audio) {
        Content content = Content.of(audio.bytes());
        Row row = new Row(audio.contentType(), blobs.store(workspaceId, content));
        transactions.run(
                workspaceId,
                () -> jdbc.sql("""
                insert into speech values (?, ?, ?, ?, ?)
                on conflict (workspace_id, key) do update
                set content_type = excluded.content_type, blob_sha256 = excluded.blob_sha256, expires_at = excluded.expires_at""")
                        .params(
                                workspaceId,
                                key,
                                row.contentType(),
                                row.blobSha256(),
                                Timestamp.from(clock.instant().plus(KEPT)))
                        .update());
        return row.file(content);
    }

    /** Keeps it behind the caller's back, as a listener should not wait for a disk. With a slow store, the caller does wait. */
    Download keepSoon(String workspaceId, String key, Voice.Audio audio) {
        if (unwritten.size() >= MOST_UNWRITTEN) {
            return keep(workspaceId, key, audio);
        }
        unwritten.put(workspaceId + " " + key, audio);
        Thread.startVirtualThread(() -> {
            try {
                keep(workspaceId, key, audio);
            } catch (RuntimeException e) {
                LOG.warn("Could not keep a sound of {}: {}", workspaceId, e.toString());
            } finally {
                unwritten.remove(workspaceId + " " + key);
            }
        });
        return inMemory(key, audio);
    }

    Optional<Download> findOffline(String workspaceId, String key) {
        return Optional.ofNullable(offline.getIfPresent(workspaceId + " " + key))
                .map(audio -> inMemory(key, audio));
    }

    Download keepOffline(String workspaceId, String key, Voice.Audio audio) {
        offline.put(workspaceId + " " + key, audio);
        return inMemory(key, audio);
    }

    private static Download inMemory(String key, Voice.Audio audio) {
        return new Row(audio.contentType(), key).file(Content.of(audio.bytes()));
    }

    @Override
    public String dueFunction() {
        return "due_speech";
    }

    @Override
    public void sweep(String workspaceId, String key) {
        transactions.run(
                workspaceId,
                () -> jdbc.sql("delete from speech where key = ? and expires_at < ?")
                        .params(key, Timestamp.from(clock.instant()))
                        .update());
    }

    record Row(String contentType, String blobSha256) {
        Download file(Content content) {
            return new Download(
                    content,
                    contentType,
                    contentType.equals("audio/wav") ? "speech.wav" : "speech.mp3",
                    blobSha256,
                    false);
        }
    }
}
