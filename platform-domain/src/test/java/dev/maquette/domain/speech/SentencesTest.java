package dev.maquette.domain.speech;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.domain.request.Inputs;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SentencesTest {
    private static final List<String> CASES = List.of(
            "Hello there.| How are you?| Fine!",
            "Dr. Smith paid $3.50 at example.com, e.g. Monday.| J. R. Tolkien did not.| So do I.| Yes.",
            "\"Really?\" she asked.| \"Yes.\"| Well... maybe.",
            "Steps:\n|1. Open it.\n|2. Close it",
            "all lower case.| still two",
            "こんにちは。|「元気？」|はい");

    @Test
    void cutsAtTheSamePlacesHoweverTheTextArrives() {
        for (String marked : CASES) {
            List<String> expected =
                    Stream.of(marked.split("\\|")).map(String::strip).toList();
            String text = marked.replace("|", "");
            assertThat(Sentences.of(text)).isEqualTo(expected);
            Sentences stream = new Sentences();
            List<String> streamed = new ArrayList<>();
            text.chars().forEach(unit -> streamed.addAll(stream.add(String.valueOf((char) unit))));
            streamed.addAll(stream.finish());
            assertThat(streamed).isEqualTo(expected);
        }
    }

    @Test
    void givesASentenceAsSoonAsTheNextBegins() {
        assertThat(new Sentences().add("One. T")).containsExactly("One.");
    }

    @Test
    void cutsEndlessTextAndLosesNone() {
        for (String text : List.of("word, and more ".repeat(100), "𠮷a".repeat(500))) {
            List<String> parts = Sentences.of(text);
            assertThat(parts).allMatch(part -> part.length() <= 300 && Inputs.isStorable(part));
            assertThat(String.join("", parts).replace(" ", "")).isEqualTo(text.replace(" ", ""));
        }
    }

    @Test
    void leavesOutWhatCannotBeSaid() {
        assertThat(Sentences.of("Hi.\n---\n\n🙂\n")).containsExactly("Hi.");
    }
}
