package dev.maquette.domain.wallet;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rules that sign-in messages take from RFC 3986 and RFC 3339. The JDK's parsers follow other standards. */
final class Syntax {
    private static final String PLAIN = "A-Za-z0-9\\-._~!$&'()*+,;=";
    private static final String PCHAR = PLAIN + "%:@";
    private static final String SCHEME = "[A-Za-z][A-Za-z0-9+.-]*+";
    private static final String AUTHORITY = "(?:[" + PLAIN + "%:]*+@)?(?:\\[[0-9A-Fa-f:.]++]|\\[[vV][0-9A-Fa-f]++\\.["
            + PLAIN + ":]++]|[" + PLAIN + "%]*+)(?::[0-9]*+)?";

    private static final Pattern ORIGIN = Pattern.compile("(?:" + SCHEME + "://)?(?=[^:])" + AUTHORITY);
    private static final Pattern URI = Pattern.compile(SCHEME + ":(?://" + AUTHORITY + "(?:/[" + PCHAR
            + "/]*+)?|(?!//)[" + PCHAR + "/]*+)(?:\\?[" + PCHAR + "/?]*+)?(?:#[" + PCHAR + "/?]*+)?");
    private static final Pattern SEGMENT = Pattern.compile("[" + PCHAR + "]*+");
    private static final Pattern STATEMENT = Pattern.compile("[" + PLAIN + ":/?#\\[\\]@ ]*+");
    private static final Pattern BROKEN_ESCAPE = Pattern.compile("%(?![0-9A-Fa-f]{2})");
    private static final Pattern TIME = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)[Tt](\\d\\d):(\\d\\d):([0-5]\\d|60)"
            + "(?:\\.(\\d{1,9})\\d*+)?(?:[Zz]|([+-])([01]\\d|2[0-3]):([0-5]\\d))");

    private Syntax() {}

    /** Tells whether it is an authority, with or without a scheme in front. */
    static boolean isOrigin(String text) {
        return matches(ORIGIN, text);
    }

    static boolean isUri(String text) {
        return matches(URI, text);
    }

    static boolean isSegment(String text) {
        return matches(SEGMENT, text);
    }

    static boolean isStatement(String text) {
        return matches(STATEMENT, text);
    }

    private static boolean matches(Pattern rule, String text) {
        return rule.matcher(text).matches() && !BROKEN_ESCAPE.matcher(text).find();
    }

    static Optional<Instant> time(String text) {
        Matcher time = TIME.matcher(text);
        if (!time.matches()) {
            return Optional.empty();
        }
        String nanos = (Objects.requireNonNullElse(time.group(5), "") + "0".repeat(9)).substring(0, 9);
        Duration offset = time.group(6) == null
                ? Duration.ZERO
                : Duration.parse(time.group(6) + "PT" + time.group(7) + "H" + time.group(8) + "M");
        try {
            return Optional.of(LocalDate.parse(time.group(1))
                    .atTime(Integer.parseInt(time.group(2)), Integer.parseInt(time.group(3)))
                    .toInstant(ZoneOffset.UTC)
                    .plus(Duration.ofSeconds(Long.parseLong(time.group(4)), Long.parseLong(nanos)))
                    .minus(offset));
        } catch (DateTimeException noSuchDay) {
            return Optional.empty();
        }
    }
}
