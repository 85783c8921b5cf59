package dev.maquette.domain.render;

import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Drops the oldest renders of a workspace whose cache has outgrown its budget. They are drawn again when asked for. */
@Component
class RenderBudget implements Sweep {
    /** As long as a signed link lasts, so that a job's output is there for whoever has just been told of it. */
    private static final Duration SPARED = Duration.ofHours(1);

    private static final int BATCH = 2000;

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Clock clock;
    private final long mostBytes;

    RenderBudget(Transactions transactions, JdbcClient jdbc, Clock clock, Settings settings) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.clock = clock;
        this.mostBytes = (long) settings.integer("RENDER_CACHE_MB", 2048, 1, Integer.MAX_VALUE) << 20;
    }

    @Override
    public String dueFunction() {
        return "due_render_caches";
    }

    @Override
    public Object dueArgument(Instant now) {
        return mostBytes;
    }

    @Override
    public void sweep(String workspaceId, String id) {
        // Every render is kept equally long, so its expiry tells its age.
        Timestamp fresh = Timestamp.from(clock.instant().plus(RenderCache.KEPT).minus(SPARED));
        int dropped;
        do {
            dropped = transactions.in(
                    workspaceId,
                    () -> jdbc.sql("""
                    delete from render where expires_at < ? and key = any (array(
                        select key from (select key, sum(size_bytes) over (order by expires_at desc, key) as with_newer
                                         from render) ranked
                        where with_newer > ? order by with_newer desc limit ?))""").params(fresh, mostBytes, BATCH).update());
        } while (dropped == BATCH);
    }
}
