package dev.maquette.domain.registry;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.RemovalCause;
import com.github.benmanes.caffeine.cache.Scheduler;
import dev.maquette.domain.blob.Content;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.blob.Spool;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.health.Outages;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Tokens;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Fetches agents' pictures and models for browsers, and keeps them on disk for a while. Pages then need to allow no
 * other origin, and no stranger's host learns who looks.
 */
@Component
class MediaRelay implements AutoCloseable {
    private static final Budget FETCHES = Budget.perMinute("fetches of on-chain agents' pictures and models", 300);
    private static final long MOST_KEPT_BYTES = 512 << 20;
    private static final int LEAST_WEIGHT = 32 << 10;
    private static final Duration KEPT = Duration.ofMinutes(10);
    private static final Duration FAILURE_KEPT = Duration.ofSeconds(30);
    private static final Duration QUEUEING = Duration.ofSeconds(15);

    /** An answer opens its file a moment after it was found, by when the cache may have let go of it. */
    private static final Executor AFTER_A_MOMENT = CompletableFuture.delayedExecutor(10, TimeUnit.SECONDS);

    private sealed interface Outcome {}

    private record Kept(Download file, Spool.Slot slot) implements Outcome {}

    private record Failed(Refusal refusal) implements Outcome {}

    private final Map<Media, Semaphore> room =
            Map.of(Media.IMAGE, new Semaphore(24, true), Media.MODEL, new Semaphore(3, true));
    private final Set<Spool.Slot> slots = ConcurrentHashMap.newKeySet();
    private final AsyncCache<String, Outcome> cache = Caffeine.newBuilder()
            .maximumWeight(MOST_KEPT_BYTES)
            .weigher((String key, Outcome outcome) -> LEAST_WEIGHT
                    + (outcome instanceof Kept kept
                            ? (int) kept.file().content().size()
                            : 0))
            .expireAfter(Expiry.creating((String key, Outcome outcome) -> switch (outcome) {
                case Kept kept -> KEPT;
                case Failed failed -> failed.refusal().isPassing() ? Duration.ZERO : FAILURE_KEPT;
            }))
            .scheduler(Scheduler.systemScheduler())
            .removalListener((@Nullable String key, @Nullable Outcome outcome, RemovalCause cause) -> {
                if (outcome instanceof Kept kept) {
                    AFTER_A_MOMENT.execute(() -> discard(kept.slot()));
                }
            })
            .buildAsync();
    private final RemoteFiles files;
    private final Spool spool;
    private final RateLimits limits;

    MediaRelay(RemoteFiles files, Spool spool, RateLimits limits) {
        this.files = files;
        this.spool = spool;
        this.limits = limits;
    }

    /** Those who ask for one link at one time share a fetch. */
    Download get(Media media, String link, String asker) {
        String key = media + Tokens.hash(link);
        CompletableFuture<Outcome> outcome = cache.getIfPresent(key);
        if (outcome == null) {
            limits.spend(FETCHES, asker, media.weight());
            outcome = cache.get(
                    key,
                    (absent, pool) -> CompletableFuture.supplyAsync(
                            () -> inTurn(media, new Location(link)), Thread::startVirtualThread));
        }
        return switch (outcome.join()) {
            case Kept kept -> kept.file();
            case Failed failed -> throw failed.refusal();
        };
    }

    private Outcome inTurn(Media media, Location location) {
        Semaphore turns = Objects.requireNonNull(room.get(media));
        try {
            if (!turns.tryAcquire(QUEUEING.toSeconds(), TimeUnit.SECONDS)) {
                return new Failed(Refusal.retryLater(
                        ErrorCode.UNAVAILABLE, "Too many on-chain agents' files are being fetched.", QUEUEING));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return new Failed(Outages.stopping());
        }
        try {
            return fetch(media, location);
        } finally {
            turns.release();
        }
    }

    private Outcome fetch(Media media, Location location) {
        Spool.Slot slot = spool.open();
        slots.add(slot);
        try {
            return new Kept(download(media, location, slot.path()), slot);
        } catch (FetchException | IOException e) {
            discard(slot);
            String problem = e instanceof FetchException ? e.getMessage() : "led to a file that could not be kept";
            return new Failed(
                    new Refusal(ErrorCode.AGENT_FILE_ERROR, "The link to the agent's " + media + " " + problem + "."));
        }
    }

    private Download download(Media media, Location location, Path path) throws IOException {
        MessageDigest digest = Tokens.sha256();
        files.copy(location, media.mostBytes(), media.timeLimit(), body -> {
            digest.reset();
            try (OutputStream out = new DigestOutputStream(Files.newOutputStream(path), digest)) {
                return body.transferTo(out);
            }
        });
        String type;
        try (InputStream in = open(path)) {
            type = media.typeOf(in.readNBytes(Media.BYTES_THAT_TELL))
                    .orElseThrow(() -> new FetchException(
                            media == Media.MODEL
                                    ? "leads to something that is neither GLB nor VRM"
                                    : "leads to something that is not PNG, JPEG, GIF, WebP, AVIF or SVG"));
        }
        String name =
                media == Media.MODEL ? "model.glb" : type.replace('/', '.').replace("+xml", "");
        return new Download(
                new Content(Files.size(path), () -> open(path)),
                type,
                name,
                HexFormat.of().formatHex(digest.digest()),
                true);
    }

    private static InputStream open(Path path) {
        try {
            return Files.newInputStream(path);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void discard(Spool.Slot slot) {
        slots.remove(slot);
        slot.close();
    }

    @Override
    public void close() {
        slots.forEach(this::discard);
    }
}
