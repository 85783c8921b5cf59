package dev.maquette.domain.job;

import dev.maquette.domain.request.Refusal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How long a caller is willing to wait for work to end.
 *
 * @param asked whether the caller chose the wait. One who only wants the result is not kept waiting through an outage
 */
public record Wait(Duration patience, boolean asked) {

    public static final int LONGEST_SECONDS = 120;
    public static final Wait NONE = new Wait(Duration.ZERO, true);

    /** Gives the wait of a request that is answered with the work's result. */
    public static Wait forResult(Duration patience) {
        return new Wait(patience, false);
    }

    /** Reads {@code ?wait}. */
    public static Wait parse(@Nullable String text) {
        return text == null
                ? NONE
                : ofSeconds(text.matches("\\d{1,9}(\\.\\d{1,9})?") ? Double.parseDouble(text) : Double.NaN);
    }

    /** A longer wait than we allow is cut, as the answer says whether the work has ended. */
    public static Wait ofSeconds(double seconds) {
        if (Double.isNaN(seconds) || seconds < 0) {
            throw Refusal.invalid("wait", "must be a number of seconds from 0 to " + LONGEST_SECONDS);
        }
        return new Wait(Duration.ofMillis(Math.round(Math.min(seconds, LONGEST_SECONDS) * 1000)), true);
    }
}
