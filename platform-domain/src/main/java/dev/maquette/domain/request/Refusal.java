package dev.maquette.domain.request;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A use case's "no". The message is shown to the caller, and says what is wrong and how to mend it. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** One fault of the input. */
    @Schema(name = "ErrorDetail", description = "One fault of the input.")
    public record Detail(
            @Schema(description = "The field, parameter or header at fault.", example = "email")
            String path,

            @Schema(description = "What is wrong with it.", example = "is required")
            String message) {}

    private final ErrorCode code;
    private final transient List<Detail> details;
    private final @Nullable Duration retryAfter;

    private Refusal(
            ErrorCode code,
            String message,
            List<Detail> details,
            @Nullable Duration retryAfter,
            @Nullable Throwable cause) {
        super(message, cause, false, false);
        this.code = code;
        this.details = List.copyOf(details);
        this.retryAfter = retryAfter;
    }

    public Refusal(ErrorCode code, String message) {
        this(code, message, List.of(), null, null);
    }

    public Refusal(ErrorCode code, String message, List<Detail> details) {
        this(code, message, details, null, null);
    }

    /** Refuses one field; {@code problem} goes on from its name, as in "must be ...". */
    public static Refusal invalid(String path, String problem) {
        return invalid(List.of(new Detail(path, problem)));
    }

    public static Refusal invalid(List<Detail> details) {
        String message = details.stream()
                .map(detail -> detail.path() + " " + detail.message())
                .collect(Collectors.joining("; "));
        return new Refusal(ErrorCode.INVALID_INPUT, message.endsWith(".") ? message : message + ".", details);
    }

    /** Answers for a missing thing and for another workspace's alike, so it does not repeat the id. */
    public static Refusal notFound(String kind) {
        return new Refusal(ErrorCode.NOT_FOUND, "No such " + kind + ". Check the id, and the workspace you act in.");
    }

    /** Refuses for now; the wait becomes {@code Retry-After}. */
    public static Refusal retryLater(ErrorCode code, String message, Duration wait) {
        return new Refusal(code, message, List.of(), wait, null);
    }

    /** Adds the cause, which the operator may be shown and the caller never is. */
    public Refusal because(Throwable cause) {
        return new Refusal(code, String.valueOf(getMessage()), details, retryAfter, cause);
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }

    public ErrorCode code() {
        return code;
    }

    public List<Detail> details() {
        return details;
    }

    /** Tells whether the same request may succeed within minutes. */
    public boolean isPassing() {
        return retryAfter != null && retryAfter.toMinutes() < 10;
    }

    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }
}
