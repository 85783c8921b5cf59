package dev.maquette.domain.request;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The place in an append-only list, newest first, before which a page starts. */
public final class Cursor {
    private Cursor() {}

    public static long before(@Nullable String cursor) {
        if (cursor == null || cursor.isEmpty()) {
            return Long.MAX_VALUE;
        }
        if (!cursor.matches("[0-9]{1,18}")) {
            throw Refusal.invalid("cursor", "must be the cursor of an earlier page");
        }
        return Long.parseLong(cursor);
    }

    /** Cuts rows that were read one past the limit to a page, and gives it the next page's cursor if there is one. */
    public static <T, P> P page(
            List<T> rows, int limit, ToLongFunction<T> position, BiFunction<List<T>, @Nullable String, P> page) {
        return rows.size() <= limit
                ? page.apply(rows, null)
                : page.apply(rows.subList(0, limit), Long.toString(position.applyAsLong(rows.get(limit - 1))));
    }
}
