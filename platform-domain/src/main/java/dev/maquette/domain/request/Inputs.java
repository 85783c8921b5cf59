package dev.maquette.domain.request;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.hibernate.validator.HibernateValidator;
import org.jspecify.annotations.Nullable;

/** Checks an input record against its Jakarta Validation annotations, naming fields as JSON does. */
public final class Inputs {
    private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");
    private static final Pattern SPACE = Pattern.compile("\\s");
    private static final Validator VALIDATOR = Validation.byProvider(HibernateValidator.class)
            .configure()
            .defaultLocale(Locale.ENGLISH)
            .buildValidatorFactory()
            .getValidator();

    private Inputs() {}

    /** Refuses a time that Postgres or ISO 8601 could not hold, and gives any other as it would be read back. */
    public static Instant storable(String path, Instant time) {
        if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
            throw Refusal.invalid(path, "must lie in the years 1 to 9999");
        }
        return time.truncatedTo(ChronoUnit.MILLIS);
    }

    /** Reads a constant by the label that JSON has for it. */
    public static <E extends Enum<E>> @Nullable E choice(String path, Class<E> type, @Nullable String label) {
        List<E> all = List.of(type.getEnumConstants());
        return label == null
                ? null
                : all.stream()
                        .filter(known -> known.toString().equals(label))
                        .findFirst()
                        .orElseThrow(() -> Refusal.invalid(path, "must be one of " + all));
    }

    /** Refuses the input with all its faults at once. */
    public static void check(Object input) {
        List<Refusal.Detail> faults = VALIDATOR.validate(input).stream()
                .map(fault -> new Refusal.Detail(path(fault), message(fault)))
                .sorted(Comparator.comparing(Refusal.Detail::path).thenComparing(Refusal.Detail::message))
                .limit(20)
                .toList();
        if (!faults.isEmpty()) {
            throw Refusal.invalid(faults);
        }
    }

    /** Refuses text that Postgres cannot hold. */
    public static void checkText(String path, @Nullable String text) {
        if (text != null && !isStorable(text)) {
            throw unstorable(path);
        }
    }

    public static boolean isStorable(String text) {
        return text.codePoints().noneMatch(point -> point == 0 || Character.getType(point) == Character.SURROGATE);
    }

    /** Reads base64 in either alphabet: wrapped as the base64 command writes it, or in a browser's data URL. */
    public static byte[] base64(String path, String text) {
        String digits = text.startsWith("data:") ? text.substring(text.lastIndexOf(',') + 1) : text;
        try {
            return Base64.getDecoder()
                    .decode(SPACE.matcher(digits)
                            .replaceAll("")
                            .replace('-', '+')
                            .replace('_', '/'));
        } catch (IllegalArgumentException e) {
            throw Refusal.invalid(path, "must be base64");
        }
    }

    public static Refusal unstorable(String path) {
        return Refusal.invalid(path, "must not hold a NUL character or half of a surrogate pair");
    }

    private static String path(ConstraintViolation<?> fault) {
        return Json.snakeCase(fault.getPropertyPath().toString().replaceAll("\\.<[a-z ]+>", ""));
    }

    private static String message(ConstraintViolation<?> fault) {
        if (fault.getInvalidValue() == null) {
            return "is required";
        }
        if (fault.getConstraintDescriptor().getAnnotation() instanceof Size size) {
            String unit = fault.getInvalidValue() instanceof CharSequence ? " characters" : " items";
            return "must have " + (size.min() > 0 ? size.min() + " to " : "at most ") + size.max() + unit;
        }
        return fault.getMessage();
    }
}
