package dev.maquette.domain.monitoring;

import org.jspecify.annotations.Nullable;

/**
 * What leads from a piece of work back to the request that caused it.
 *
 * @param traceparent in the form of W3C Trace Context's header
 */
public record Origin(@Nullable String requestId, @Nullable String traceparent) {
    /** Gives the origin of any work that this thread causes now. */
    public static Origin current() {
        return Activity.current().map(Activity::origin).orElseGet(() -> new Origin(null, null));
    }
}
