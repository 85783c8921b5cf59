package dev.maquette.domain.workspace;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Role;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.blob.ObjectStore;
import dev.maquette.domain.blob.Spool;
import dev.maquette.domain.export.WorkspaceArchive;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Clock;
import java.time.Duration;
import org.springframework.jdbc.core.JdbcOperations;
import org.springframework.stereotype.Service;

/** Hands an admin the whole workspace. */
@Service
public class Exports {
    /** Each reads every row and every file. */
    private static final Budget EXPORTS = new Budget("exports of this workspace", 10, Duration.ofHours(1));

    /** Opens where the archive goes, once it is certain that there will be one. */
    public interface Destination {
        OutputStream open() throws IOException;
    }

    private final Entrance entrance;
    private final JdbcOperations sql;
    private final Spool spool;
    private final ObjectStore objects;
    private final RateLimits limits;
    private final Audit audit;
    private final Clock clock;

    Exports(
            Entrance entrance,
            JdbcOperations sql,
            Spool spool,
            ObjectStore objects,
            RateLimits limits,
            Audit audit,
            Clock clock) {
        this.entrance = entrance;
        this.sql = sql;
        this.spool = spool;
        this.objects = objects;
        this.limits = limits;
        this.audit = audit;
        this.clock = clock;
    }

    /** Refuses whoever may not export. */
    public void admit(Caller caller, String id) {
        entrance.read(caller.requireSession(), id, standing -> {
            standing.require(Role.ADMIN);
            return standing;
        });
    }

    public void export(Caller caller, String id, Destination destination) throws IOException {
        admit(caller, id);
        limits.spend(EXPORTS, id, 1);
        try (WorkspaceArchive archive = entrance.read(caller.subject(), id, standing -> {
            WorkspaceArchive read = WorkspaceArchive.of(sql, id, spool, clock.instant());
            audit.record(caller, "workspace.exported", id);
            return read;
        })) {
            archive.writeTo(destination.open(), objects);
        }
    }
}
