package dev.maquette.domain.workspace;

import dev.maquette.domain.access.Role;
import dev.maquette.domain.request.Precondition;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A tenant. Its plan, suspension and deletion are written in SQL, so this entity never writes them back. */
@Entity
@SuppressWarnings("UnusedVariable") // Hibernate and queries read the fields.
class Workspace {
    @Id
    private String id;

    private String name;

    @Column(updatable = false)
    private String plan;

    private String createdBy;
    private long revision;
    private Instant createdAt;

    @Column(insertable = false, updatable = false)
    private @Nullable Instant suspendedAt;

    @Column(insertable = false, updatable = false)
    private @Nullable Instant deletedAt;

    protected Workspace() {}

    Workspace(String id, String name, String plan, String createdBy, Instant now) {
        this.id = id;
        this.name = name.strip();
        this.plan = plan;
        this.createdBy = createdBy;
        this.createdAt = now;
    }

    String name() {
        return name;
    }

    boolean isSuspended() {
        return suspendedAt != null;
    }

    void rename(String newName, Precondition precondition) {
        precondition.check(revision);
        name = newName.strip();
        revision++;
    }

    void check(Precondition precondition) {
        precondition.check(revision);
    }

    WorkspaceSummary seenAs(Role role) {
        return new WorkspaceSummary(id, name, plan, role, isSuspended(), revision, createdAt);
    }
}
