package dev.maquette.domain.request;

import java.util.List;

/** The window of a list that a caller asks for. */
public record Paging(int limit, int offset) {
    public static final int DEFAULT_LIMIT = 20;
    public static final int MAX_LIMIT = 100;

    public Paging {
        if (limit < 1) {
            throw Refusal.invalid("limit", "must be at least 1");
        }
        if (offset < 0) {
            throw Refusal.invalid("offset", "must not be negative");
        }
        // Lists echo the limit that they applied, so a caller who asks for more sees how many it got.
        limit = Math.min(limit, MAX_LIMIT);
    }

    /** Gives this window of a list that is short enough to be read whole. */
    public <T> List<T> of(List<T> all) {
        return all.stream().skip(offset).limit(limit).toList();
    }
}
