package dev.maquette.domain.speech;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Cuts text into sentences as it streams in, so that the first can be spoken while the rest is still being written. */
public final class Sentences {
    /** Well within what a voice takes at once. A longer sentence is cut at a comma or a space. */
    private static final int LONGEST = 300;

    /** A stop counts once a space and the next word's first character are there; a CJK stop or a new line at once. */
    private static final Pattern END =
            Pattern.compile("[.!?…؟।]++[\"'”’»)\\]*_]*+(?=\\s++(\\S))|[。！？]++[」』”）]*+(?=.)|\\n");

    /** Titles, initials, dotted abbreviations, and the number of an item in a list. */
    private static final Pattern NO_END = Pattern.compile(
            "(?:\\b(?:Mr|Mrs|Ms|Dr|Prof|Sr|Sra|Jr|St|Mt|Mme|Nr|Fig|vs|approx|[A-HJ-Z]|\\p{L}\\.\\p{L})|^\\s*\\d{1,3})\\.$");

    private static final Pattern SAYABLE = Pattern.compile("[\\p{L}\\p{N}]");

    private static final Pattern MARKS = Pattern.compile("\\]\\([^)\\s]*\\)|[*`\\[]|^[#>-]+ ");

    private final StringBuilder pending = new StringBuilder();

    /** Gives the sentences of a whole text. */
    public static List<String> of(String text) {
        Sentences sentences = new Sentences();
        return Stream.concat(sentences.add(text).stream(), sentences.finish().stream())
                .toList();
    }

    /** Gives a sentence without Markdown's marks, which a voice would read out. */
    public static String aloud(String sentence) {
        String plain = MARKS.matcher(sentence).replaceAll("");
        return plain.isBlank() ? sentence : plain;
    }

    /** Takes more text, and gives the sentences that it completes. Those with nothing to say aloud are left out. */
    public List<String> add(String text) {
        pending.append(text);
        List<String> sentences = new ArrayList<>();
        for (int end = nextEnd(); end > 0; end = nextEnd()) {
            take(end).ifPresent(sentences::add);
        }
        return sentences;
    }

    /** Gives what is left when the text has ended, and starts anew. */
    public List<String> finish() {
        return take(pending.length()).stream().toList();
    }

    private Optional<String> take(int end) {
        String sentence = pending.substring(0, end).strip();
        pending.delete(0, end);
        return Optional.of(sentence).filter(SAYABLE.asPredicate());
    }

    private int nextEnd() {
        Matcher stop = END.matcher(pending);
        while (stop.find() && stop.end() <= LONGEST) {
            if (stop.group(1) == null || !goesOn(stop)) {
                return stop.end();
            }
        }
        return pending.length() > LONGEST ? pause() : 0;
    }

    /** Lower case shows that a quotation or an ellipsis lies within a sentence. */
    private boolean goesOn(Matcher stop) {
        return (Character.isLowerCase(stop.group(1).codePointAt(0))
                        && !stop.group().matches("[.!?]"))
                || NO_END.matcher(pending).region(0, stop.end()).find();
    }

    private int pause() {
        String start = pending.substring(0, LONGEST);
        int comma = Stream.of(", ", "; ", ": ", "、", "，")
                .mapToInt(start::lastIndexOf)
                .max()
                .orElseThrow();
        int cut = comma > LONGEST / 3 ? comma : start.lastIndexOf(' ');
        return cut > 0 ? cut + 1 : LONGEST - (Character.isHighSurrogate(start.charAt(LONGEST - 1)) ? 1 : 0);
    }
}
