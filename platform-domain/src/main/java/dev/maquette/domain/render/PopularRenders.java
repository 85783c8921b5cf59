package dev.maquette.domain.render;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.springframework.stereotype.Component;

/**
 * Small renders that were asked for again, in this process's memory. A key always names the same bytes, and every
 * request is authorized by the database before it gets here, so nothing ever has to be taken back.
 */
@Component
class PopularRenders {
    private static final long MOST_BYTES = 32 << 20;
    private static final int BYTES_OF_AN_ENTRY = 1000;

    /** Short, so that the bytes of a purged render do not linger. */
    private static final Duration KEPT = Duration.ofMinutes(1);

    private record Name(String workspaceId, String key) {}

    private final RenderCache stored;
    private final Cache<Name, RenderCache.Row> rows;

    PopularRenders(RenderCache stored, Clock clock) {
        this.stored = stored;
        this.rows = Caffeine.newBuilder()
                .maximumWeight(MOST_BYTES)
                .weigher((Name name, RenderCache.Row row) -> BYTES_OF_AN_ENTRY + (int) row.sizeBytes())
                .expireAfterWrite(KEPT)
                .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
                .build();
    }

    Optional<RenderCache.Row> find(String workspaceId, String key) {
        return Optional.ofNullable(rows.getIfPresent(new Name(workspaceId, key)));
    }

    /** Keeps a stored render unless it is large, and gives the row to serve it from. No transaction may be open. */
    RenderCache.Row keep(String workspaceId, String key, RenderCache.Row row) {
        if (row.sizeBytes() > RenderCache.LARGEST_INLINE) {
            return row;
        }
        try (InputStream in = stored.content(workspaceId, row).open()) {
            RenderCache.Row whole = new RenderCache.Row(
                    row.sizeBytes(), row.width(), row.height(), row.frames(), row.warnings(), in.readAllBytes(), null);
            rows.put(new Name(workspaceId, key), whole);
            return whole;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
