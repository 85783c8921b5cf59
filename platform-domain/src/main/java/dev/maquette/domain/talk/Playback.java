package dev.maquette.domain.talk;

import dev.maquette.domain.orchestration.Utterance;
import dev.maquette.sound.VisemeFrame;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A reply's sentences on a time line, and how far along it the listener must be by now. */
final class Playback {

    /** Scripts that have no spaces between words are cut between any two characters. */
    private static final Pattern HALF_A_WORD =
            Pattern.compile("[\\S&&[^\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}\\p{IsThai}、。，]]+$");

    private record Sent(double offset, double duration, List<VisemeFrame> visemes) {

        /** Counts only the moments with a voice, so that pauses and the silence at either end say nothing. */
        double shareBy(double position) {
            double time = position - offset;
            if (time >= duration || time <= 0) {
                return time >= duration ? 1 : 0;
            }
            List<VisemeFrame> voiced =
                    visemes.stream().filter(frame -> frame.weight() > 0).toList();
            return voiced.isEmpty()
                    ? time / duration
                    : (double) voiced.stream()
                                    .filter(frame -> frame.time() < time)
                                    .count()
                            / voiced.size();
        }
    }

    private final Clock clock;
    private final List<String> sentences = new ArrayList<>();
    private final List<Sent> sent = new ArrayList<>();
    private double length;
    private long endsAtMillis;

    Playback(Clock clock) {
        this.clock = clock;
    }

    void add(String sentence) {
        sentences.add(sentence);
    }

    /** Notes that the next sentence has gone out, and gives its index. It plays after the others, or at once if they are over. */
    int send(double duration, List<VisemeFrame> visemes) {
        sent.add(new Sent(length, duration, visemes));
        length += duration;
        endsAtMillis = Math.max(endsAtMillis, clock.millis()) + Math.round(1000 * duration);
        return sent.size() - 1;
    }

    double length() {
        return length;
    }

    /** Gives the seconds that have been sent and not yet played. */
    double ahead() {
        return Math.max(0, endsAtMillis - clock.millis()) / 1000.0;
    }

    double position() {
        return Math.max(0, length - ahead());
    }

    /** Sets the clock by the client's. */
    void reached(double position) {
        endsAtMillis = clock.millis() + Math.round(1000 * Math.max(0, length - position));
    }

    List<Utterance> spokenBy(double position) {
        return spoken(index -> index < sent.size() ? sent.get(index).shareBy(position) : 0);
    }

    /** Gives what a client has said in a voice of its own, which may be part of a sentence. */
    List<Utterance> spokenOf(double count) {
        return spoken(index -> Math.clamp(count - index, 0, 1));
    }

    private List<Utterance> spoken(IntToDoubleFunction share) {
        return IntStream.range(0, sentences.size())
                .mapToObj(index ->
                        new Utterance(sentences.get(index), start(sentences.get(index), share.applyAsDouble(index))))
                .toList();
    }

    /** Gives the whole words in the first share of a sentence. */
    private static String start(String sentence, double share) {
        int end =
                sentence.offsetByCodePoints(0, (int) Math.round(share * sentence.codePointCount(0, sentence.length())));
        String start = sentence.substring(0, end);
        boolean midWord = end < sentence.length() && Character.isLetterOrDigit(sentence.codePointAt(end));
        return (midWord ? HALF_A_WORD.matcher(start).replaceFirst("") : start).strip();
    }
}
