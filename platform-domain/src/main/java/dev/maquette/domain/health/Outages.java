package dev.maquette.domain.health;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the failures that pass by themselves, or by an operator's hand, from bugs and bad input. */
public final class Outages {

    /**
     * Classes 08 connection, 40 deadlock, 53 resources, 57 shutdown and 58 storage; a primary that has become a standby;
     * a transaction that was left idle for too long.
     */
    private static final String PASSING_STATES = "(08|40|53|57|58).*|25006|25P03";

    private static final String FULL_DISK =
            "The server's disk for temporary files is full. Try again, or tell its operator.";

    private Outages() {}

    /** Gives the answer to a failure that an outage lies behind, however deep. */
    public static Optional<Refusal> of(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .map(Outages::refusal)
                .filter(Objects::nonNull)
                .findFirst();
    }

    public static Refusal database() {
        return unavailable("The database cannot serve this just now. Try again.", 2);
    }

    public static Refusal objectStore() {
        return unavailable("The object store is not answering. Try again.", 5);
    }

    public static Refusal fullDisk() {
        return unavailable(FULL_DISK, 10);
    }

    public static boolean isFullDisk(Refusal outage) {
        return outage.getMessage().equals(FULL_DISK);
    }

    public static Refusal stopping() {
        return unavailable("The server is stopping. Ask again.", 2);
    }

    private static Refusal unavailable(String message, int seconds) {
        return Refusal.retryLater(ErrorCode.UNAVAILABLE, message, Duration.ofSeconds(seconds));
    }

    private static @Nullable Refusal refusal(Throwable failure) {
        return switch (failure) {
            case Refusal refusal when refusal.code() == ErrorCode.UNAVAILABLE -> refusal;
            case SQLException e when isPassing(e) -> database();
            case IOException e when lacksSpace(e) -> fullDisk();
            default -> null;
        };
    }

    /** The pool gives no state when a connection that broke is used again. */
    private static boolean isPassing(SQLException failure) {
        return failure instanceof SQLTransientException
                || String.valueOf(failure.getSQLState()).matches(PASSING_STATES)
                || "Connection is closed".equals(failure.getMessage());
    }

    /** Java has no type for ENOSPC and EDQUOT, only the system's words. */
    private static boolean lacksSpace(IOException failure) {
        return String.valueOf(failure.getMessage())
                .matches("(?s).*(No space left on device|Dis[ck] quota exceeded)\\)?");
    }
}
