package dev.maquette.launcher.doctor;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.maquette.domain.monitoring.Metrics;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.embedded.StartFailure;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;

/**
 * The result of one check.
 *
 * @param check a name that scripts may rely on
 * @param remedy what to do about a warning or a failure
 */
record Finding(
        String check,
        Status status,
        String detail,
        @Nullable String remedy) {
    enum Status {
        OK,
        /** Maquette runs, but without something. */
        WARNING,
        FAILED,
        SKIPPED;

        @JsonValue
        @Override
        public String toString() {
            return Metrics.label(this);
        }
    }

    static Finding ok(String check, String detail) {
        return new Finding(check, Status.OK, detail, null);
    }

    static Finding skipped(String check, String why) {
        return new Finding(check, Status.SKIPPED, why, null);
    }

    static Finding warning(String check, String detail, String remedy) {
        return new Finding(check, Status.WARNING, detail, remedy);
    }

    static Finding failed(String check, String detail, String remedy) {
        return new Finding(check, Status.FAILED, detail, remedy);
    }

    /** Describes an exception. A refusal to start ends in advice of its own, which is better than the general one. */
    static Finding failed(String check, Throwable failure, String remedy) {
        if (!(failure instanceof SetupException || failure instanceof StartFailure)) {
            Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
            return failed(check, Objects.requireNonNullElse(cause.getMessage(), cause.toString()), remedy);
        }
        String message = String.valueOf(failure.getMessage()).strip();
        int last = message.lastIndexOf(". ");
        return last < 0 || !message.endsWith(".")
                ? failed(check, message, remedy)
                : failed(check, message.substring(0, last + 1), message.substring(last + 2));
    }

    /** Runs a trial that passes by returning what it saw. */
    static Finding of(String check, String remedy, Callable<String> trial) {
        return trying(check, remedy, () -> ok(check, trial.call()));
    }

    static Finding trying(String check, String remedy, Callable<Finding> trial) {
        try {
            return trial.call();
        } catch (Exception e) {
            return failed(check, e, remedy);
        }
    }

    boolean hasFailed() {
        return status == Status.FAILED;
    }
}
