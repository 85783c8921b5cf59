package dev.maquette.domain.text;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** The forms in which texts are compared. Stored indexes hold them, so a change here needs a migration. */
public final class Folding {
    /** Accents, invisible characters such as the soft hyphen, and variation selectors. */
    private static final Pattern IGNORED = Pattern.compile("[\\u0300-\\u036f\\p{Cf}\\uFE00-\\uFE0F]");

    private Folding() {}

    /** Gives a text without case, accents or differences of width. */
    public static String fold(String text) {
        String bare = IGNORED.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                .replaceAll("");
        // Going through upper case makes one of ß and ss; a final sigma is the only letter that lowers by its place.
        String lower = bare.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT).replace('ς', 'σ');
        return Normalizer.normalize(lower, Normalizer.Form.NFC);
    }

    /** Gives a tag as it is stored: in lower case, with its accents. */
    public static String tag(String text) {
        return Normalizer.normalize(text.strip().toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
    }
}
