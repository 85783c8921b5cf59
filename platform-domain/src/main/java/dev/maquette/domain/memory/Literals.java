package dev.maquette.domain.memory;

import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads values that come as text, from a query, a file or a model, and refuses them under their field's name. */
final class Literals {
    private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .optionalStart()
            .appendLiteral('T')
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .parseLenient()
            .optionalStart()
            .appendOffset("+HH", "Z")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private Literals() {}

    static <E extends Enum<E>> @Nullable E choice(String path, @Nullable String text, Class<E> kind) {
        if (text == null || text.isBlank()) {
            return null;
        }
        List<E> choices = List.of(kind.getEnumConstants());
        return choices.stream()
                .filter(choice -> choice.name().equalsIgnoreCase(plain(text).replaceFirst("\\.$", "")))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid(
                        path,
                        "must be one of: "
                                + choices.stream().map(Enum::toString).collect(Collectors.joining(", "))));
    }

    static @Nullable Boolean flag(String path, @Nullable String text) {
        if (text == null || text.isBlank()) {
            return null;
        }
        if (!plain(text).matches("(?i)true|yes|on|1|false|no|off|0")) {
            throw Refusal.invalid(path, "must be true or false");
        }
        return plain(text).matches("(?i)true|yes|on|1");
    }

    static int count(String path, @Nullable String text, int least, int fallback) {
        if (text == null || text.isEmpty()) {
            return fallback;
        }
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least) {
            throw Refusal.invalid(path, "must be a whole number from " + least + ", of at most nine digits");
        }
        return Integer.parseInt(text);
    }

    static @Nullable Double fraction(String path, @Nullable String text) {
        if (text == null || text.isBlank()) {
            return null;
        }
        if (!plain(text).matches("[-+]?(\\d++[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?")) {
            throw Refusal.invalid(path, "must be a number from 0 to 1");
        }
        return Double.valueOf(plain(text).replace(',', '.'));
    }

    /** Reads ISO 8601. A time without an offset is in UTC, and a day starts at midnight. */
    static @Nullable Instant time(String path, @Nullable String text) {
        if (text == null || text.isBlank()) {
            return null;
        }
        // People put a space for the T and before the offset, and a query turns an unescaped plus into one.
        String strict = plain(text)
                .replaceFirst("^(\\d{4})/(\\d\\d)/", "$1-$2-")
                .replaceFirst("^(\\S{10}) ", "$1T")
                .replaceFirst(" (?=\\d)", "+")
                .replaceFirst(" (?=[-+Z])", "");
        try {
            TemporalAccessor parsed = TIME.parseBest(strict, Instant::from, LocalDateTime::from, LocalDate::from);
            return storable(
                    path,
                    switch (parsed) {
                        case LocalDate day -> day.atStartOfDay().toInstant(ZoneOffset.UTC);
                        case LocalDateTime time -> time.toInstant(ZoneOffset.UTC);
                        default -> Instant.from(parsed);
                    });
        } catch (DateTimeException e) {
            throw Refusal.invalid(path, "must be an ISO 8601 time, such as 2026-01-15T10:00:00Z");
        }
    }

    static @Nullable Instant storable(String path, @Nullable Instant time) {
        return time == null ? null : Inputs.storable(path, time);
    }

    /** Undoes full-width letters and no-break spaces. */
    private static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKC).strip();
    }
}
