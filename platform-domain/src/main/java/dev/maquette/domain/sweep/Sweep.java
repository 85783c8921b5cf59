package dev.maquette.domain.sweep;

import java.sql.Timestamp;
import java.time.Instant;

/** One kind of clean-up. Every bean of this type is run by the workers, and must bear being run twice at once. */
public interface Sweep {

    /** Names the definer function that takes the time and gives the {@code (workspace_id, id)} pairs that are due. */
    String dueFunction();

    /** Gives that function's one argument, for a sweep that does not go by the time. */
    default Object dueArgument(Instant now) {
        return Timestamp.from(now);
    }

    /** Deals with one due row, so that it is due no more. No transaction is open. */
    void sweep(String workspaceId, String id);
}
