package dev.maquette.domain.asset;

import dev.maquette.domain.text.Folding;
import java.util.UUID;
import java.util.function.Predicate;

/** Readable names for URLs and files. */
final class Slugs {

    static final String FORM = "[a-z0-9][a-z0-9_-]{0,63}";

    private static final int LONGEST_STEM = 50;
    private static final int COUNTED_TWINS = 9;

    private Slugs() {}

    /** Makes a slug of a name, with a number after it if it is taken. */
    static String free(String name, AssetKind kind, Predicate<String> taken) {
        String words = Folding.fold(name).replaceAll("[^a-z0-9]+", "-");
        String trimmed =
                words.substring(0, Math.min(words.length(), LONGEST_STEM)).replaceAll("^-|-$", "");
        String stem = trimmed.isEmpty() ? kind.toString() : trimmed;
        String slug = stem;
        for (int twin = 2; taken.test(slug); twin++) {
            // Counting on would take a query for each namesake.
            slug = stem + "-"
                    + (twin <= COUNTED_TWINS
                            ? twin
                            : UUID.randomUUID().toString().substring(0, 6));
        }
        return slug;
    }
}
