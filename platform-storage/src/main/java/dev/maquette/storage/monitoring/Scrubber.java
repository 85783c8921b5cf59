package dev.maquette.storage.monitoring;

import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.upload.Drops;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Takes secrets out of text that is bound for the operator's eyes. Our own lines hold none, but an exception's message
 * or an outside server's answer may quote anything.
 */
public final class Scrubber {
    private static final String HIDDEN = "[hidden]";

    /** A shorter value would be found inside ordinary words. */
    private static final int SHORTEST = 8;

    private static final Pattern SECRET_SETTING = Pattern.compile("\\w*(KEY|SECRET|PASSWORD|TOKEN|JWT)");
    private static final Pattern URL_PASSWORD =
            Pattern.compile("(?<=://)[^:/@\\s]*+:([^/\\s]+)(?=@)|password=([^&\\s]+)");

    /** The first group of each stays, and the rest of the match goes. */
    private static final List<Pattern> FORMS = Stream.of(
                    // A URL's password, and its query, which may be a signature.
                    "(://[^:/@\\s]*+:)[^/\\s]+(?=@)",
                    "(\\?)[\\w.-]++=[^\\s\"'<>]*",
                    "(" + Drops.PATH + ")[^\\s\"'<>{]+",
                    "(?i)(\\b(?:bearer|basic) )[\\w.~+/=-]{16,}",
                    // A header, a cookie, a form's field or a member of JSON.
                    "(?i)((?:password|secret|token|signature|api[_-]?key|_session|verifier)"
                            + "(?:=|\\\\?\" ?: ?|(?<=-key): ))(?:\\\\?\"(?:[^\"\\\\\\n]|\\\\.)*+\"?|[^\\s&;,\"]+)",
                    // Our own tokens, JWTs, providers' keys and bcrypt's hashes.
                    "(\\b(?:sk_live|rt|ac|cs|rst|join|first|vt|lt|whsec)_)[\\w.+/=-]{24,}",
                    "(\\beyJ)[\\w-]{8,}+\\.[\\w.-]+",
                    "(\\bsk[-_])[\\w-]{20,}",
                    "(\\$2[aby]\\$)\\d\\d\\$[\\w./]{53}")
            .map(Pattern::compile)
            .toList();

    private final List<String> known;

    public Scrubber(Settings settings) {
        known = settings.names().stream()
                .flatMap(name -> secretsIn(name, settings.optional(name).orElseThrow()))
                .flatMap(secret -> Stream.of(secret, decoded(secret)))
                .filter(secret -> secret.length() >= SHORTEST)
                .distinct()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    public String clean(String text) {
        String clean = text;
        for (String secret : known) {
            clean = clean.replace(secret, HIDDEN);
        }
        for (Pattern form : FORMS) {
            clean = form.matcher(clean).replaceAll("$1" + HIDDEN);
        }
        return clean;
    }

    private static Stream<String> secretsIn(String name, String value) {
        if (SECRET_SETTING.matcher(name).matches()) {
            return Stream.of(value);
        }
        if (name.endsWith("_HEADERS")) {
            return Stream.of(value.split(",", -1))
                    .map(pair -> pair.substring(pair.indexOf('=') + 1).strip());
        }
        return URL_PASSWORD.matcher(value).results().map(Scrubber::password);
    }

    private static String password(MatchResult match) {
        return match.group(1) == null ? match.group(2) : match.group(1);
    }

    /** Undoes percent-encoding, where the text has any. A plus sign stays one. */
    static String decoded(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return text;
        }
    }
}
