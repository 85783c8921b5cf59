package dev.maquette.domain.sweep;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Runs every {@link Sweep}. */
@Service
public class Sweeps {

    private static final Logger LOG = LoggerFactory.getLogger(Sweeps.class);
    private static final int BATCH = 1000;

    /** A busy instance makes renders all the time, and their sweep must not keep erasure and the rest waiting. */
    private static final Duration TURN = Duration.ofMinutes(1);

    private final List<Sweep> sweeps;
    private final JdbcClient jdbc;
    private final Clock clock;

    Sweeps(List<Sweep> sweeps, JdbcClient jdbc, Clock clock) {
        this.sweeps = sweeps;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Clears what is due. A row or a sweep that fails is left for the next run, and holds up no other. */
    public void run() {
        boolean more;
        do {
            more = false;
            for (Sweep sweep : sweeps) {
                try {
                    more |= takeTurn(sweep);
                } catch (RuntimeException e) {
                    LOG.warn("Could not read {}: {}", sweep.dueFunction(), e.toString());
                }
            }
        } while (more);
    }

    /** Tells whether the turn ended with rows left to clear. */
    private boolean takeTurn(Sweep sweep) {
        Instant now = clock.instant();
        Set<Due> failed = new HashSet<>();
        while (clock.instant().isBefore(now.plus(TURN))) {
            int most = BATCH + failed.size();
            List<Due> batch = jdbc.sql("select workspace_id, id from " + sweep.dueFunction() + "(?) limit " + most)
                    .param(sweep.dueArgument(now))
                    .query((row, number) -> new Due(row.getString(1), row.getString(2)))
                    .list();
            int cleared = 0;
            for (Due due : batch) {
                if (Thread.currentThread().isInterrupted()) {
                    return false;
                }
                if (!failed.contains(due) && clear(sweep, due)) {
                    cleared++;
                } else {
                    failed.add(due);
                }
            }
            if (batch.size() < most || cleared == 0) {
                return false;
            }
        }
        return true;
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
