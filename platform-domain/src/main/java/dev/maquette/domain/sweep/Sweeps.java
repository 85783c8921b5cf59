package dev.maquette.domain.sweep;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Runs every {@link Sweep}. */
@Service
public class Sweeps {

    private static final Logger LOG = LoggerFactory.getLogger(Sweeps.class);
    private static final int BATCH = 1000;

    private final List<Sweep> sweeps;
    private final JdbcClient jdbc;
    private final Clock clock;

    Sweeps(List<Sweep> sweeps, JdbcClient jdbc, Clock clock) {
        this.sweeps = sweeps;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Clears what is due now. A row that fails is left for the next run. */
    public void run() {
        Instant now = clock.instant();
        for (Sweep sweep : sweeps) {
            long cleared;
            do {
                cleared = jdbc
                        .sql("select workspace_id, id from " + sweep.dueFunction() + "(?) limit " + BATCH)
                        .param(sweep.dueArgument(now))
                        .query(Due.class)
                        .list()
                        .stream()
                        .filter(due -> due != null && !Thread.currentThread().isInterrupted() && clear(sweep, due))
                        .count();
            } while (cleared == BATCH);
        }
    }

    private static boolean clear(Sweep sweep, Due due) {
        try {
            sweep.sweep(due.workspaceId(), due.id());
            return true;
        } catch (RuntimeException e) {
            LOG.warn("Could not clear {} of {}: {}", due.id(), sweep.dueFunction(), e.toString());
            return false;
        }
    }

    record Due(String workspaceId, String id) {}
}
