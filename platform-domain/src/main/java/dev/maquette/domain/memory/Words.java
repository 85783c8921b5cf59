package dev.maquette.domain.memory;

import dev.maquette.domain.text.Folding;
import java.lang.Character.UnicodeScript;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits text into the words that Postgres indexes, without case, accents or differences of width. Text in a script
 * without spaces becomes its letters and their overlapping pairs, which needs no dictionary.
 */
final class Words {
    private static final int LONGEST = 64;
    private static final int MOST_IN_A_QUERY = 96;
    /** Korean has spaces, but joins its particles to its nouns. */
    private static final String UNSPACED =
            "\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}ー\\p{IsHangul}\\p{IsThai}\\p{IsLao}\\p{IsKhmer}\\p{IsMyanmar}";

    private static final Pattern RUN =
            Pattern.compile("([[" + UNSPACED + "]&&[^\\p{P}]]+)|[\\p{L}\\p{N}\\p{M}&&[^" + UNSPACED + "]]+|\\p{So}");
    private static final Pattern LETTER = Pattern.compile(".\\p{M}{0,4}");
    private static final Pattern SYLLABLE = Pattern.compile("[\\p{IsHan}\\p{IsHangul}]");

    private Words() {}

    static Set<String> ofMemory(String text) {
        return split(text, letter -> true);
    }

    /** Gives the words to look for, the longest if there are too many. Of lone letters only Han and Hangul ones are words. */
    static String[] ofQuery(String text) {
        return split(text, SYLLABLE.asMatchPredicate()).stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .limit(MOST_IN_A_QUERY)
                .toArray(String[]::new);
    }

    /** Tells whether the embedding model can read the text. To it, any two texts in another script look alike. */
    static boolean mostlyLatin(String text) {
        long letters = text.codePoints().filter(Character::isLetter).count();
        long latin = text.codePoints()
                .filter(it -> UnicodeScript.of(it) == UnicodeScript.LATIN)
                .count();
        return latin * 2 > letters;
    }

    private static Set<String> split(String text, Predicate<String> standsAlone) {
        Set<String> words = new LinkedHashSet<>();
        for (Matcher run = RUN.matcher(Folding.fold(text)); run.find(); ) {
            if (run.group(1) == null) {
                words.add(run.group()
                        .codePoints()
                        .limit(LONGEST)
                        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                        .toString());
                continue;
            }
            List<String> letters = LETTER.matcher(run.group())
                    .results()
                    .map(found -> found.group())
                    .toList();
            for (int at = 0; at < letters.size(); at++) {
                if (letters.size() == 1 || standsAlone.test(letters.get(at))) {
                    words.add(letters.get(at));
                }
                if (at > 0) {
                    words.add(letters.get(at - 1) + letters.get(at));
                }
            }
        }
        return words;
    }
}
