package dev.maquette.domain.text;

import java.util.Arrays;
import java.util.Comparator;

/** A query as patterns over folded text. They need no word breaks. */
public final class SearchText {

    private static final int MOST_WORDS = 10;

    private SearchText() {}

    /** Gives a LIKE pattern for each word, the longest first, as the index is asked only for three. */
    public static String[] wordPatterns(String query) {
        return Arrays.stream(Folding.fold(query).split("\\s+", -1))
                .filter(word -> !word.isEmpty())
                .distinct()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .limit(MOST_WORDS)
                .map(word -> "%" + escape(word) + "%")
                .toArray(String[]::new);
    }

    public static String prefix(String query) {
        return Folding.fold(query).strip();
    }

    private static String escape(String text) {
        return text.replaceAll("[\\\\%_]", "\\\\$0");
    }
}
