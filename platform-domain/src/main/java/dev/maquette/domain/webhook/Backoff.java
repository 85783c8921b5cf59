package dev.maquette.domain.webhook;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** When a delivery is tried again: the specification's example schedule, which spans three days. */
final class Backoff {
    private static final List<Duration> DELAYS = Stream.of("5S", "5M", "30M", "2H", "5H", "10H", "14H", "20H", "24H")
            .map(delay -> Duration.parse("PT" + delay))
            .toList();

    private Backoff() {}

    /**
     * Gives the wait after a failed attempt, or nothing after the last. Up to a tenth is added, so that what failed
     * together does not come back together.
     *
     * @param failures counts this one
     * @param retryAfter the receiver's header, which can lengthen the wait up to a day
     */
    static Optional<Duration> after(int failures, @Nullable String retryAfter, Instant now) {
        if (failures > DELAYS.size()) {
            return Optional.empty();
        }
        long planned = DELAYS.get(failures - 1).toMillis();
        long asked = retryAfter == null
                ? 0
                : Math.min(seconds(retryAfter.strip(), now), DELAYS.getLast().toSeconds()) * 1000;
        return Optional.of(Duration.ofMillis(
                Math.max(planned, asked) + ThreadLocalRandom.current().nextLong(planned / 10)));
    }

    /** RFC 9110, 10.2.3: a number of seconds or a date. */
    private static long seconds(String header, Instant now) {
        try {
            return header.matches("[0-9]{1,15}")
                    ? Long.parseLong(header)
                    : Duration.between(
                                    now,
                                    ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME)
                                            .toInstant())
                            .toSeconds();
        } catch (DateTimeParseException e) {
            return 0;
        }
    }
}
