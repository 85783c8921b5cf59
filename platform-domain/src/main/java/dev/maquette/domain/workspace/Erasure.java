package dev.maquette.domain.workspace;

import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.Set;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Removes all that a deleted workspace held, and at last its own row. */
@Component
class Erasure implements Sweep {
    /** Their rows are how the objects in the bucket are found. Their own sweeps remove both, after every writer. */
    private static final Set<String> FILES = Set.of("blob", "upload");
    /** Longer than any request or job that began before the deletion, and could still write. */
    private static final Duration STRAGGLERS = Duration.ofHours(1);

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Clock clock;

    Erasure(Transactions transactions, JdbcClient jdbc, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    @Override
    public String dueFunction() {
        return "due_workspaces";
    }

    @Override
    public void sweep(String workspaceId, String id) {
        jdbc.sql("select workspace_tables()").query((row, number) -> row.getString(1)).list().stream()
                .filter(table -> !FILES.contains(table))
                .forEach(table -> empty(workspaceId, table));
        transactions.run(workspaceId, () -> {
            // Nothing refers to them now, whatever their counts say.
            jdbc.sql("update blob set reference_count = 0 where reference_count > 0")
                    .update();
            jdbc.sql("""
                    delete from workspace where deleted_at < ?
                    and not exists (select from blob) and not exists (select from upload)""")
                    .param(Timestamp.from(clock.instant().minus(STRAGGLERS)))
                    .update();
        });
    }

    private void empty(String workspaceId, String table) {
        long erased;
        do {
            erased = transactions.in(
                    workspaceId,
                    () -> jdbc.sql("select erase_rows(?)")
                            .param(table)
                            .query(Long.class)
                            .single());
        } while (erased > 0);
    }
}
