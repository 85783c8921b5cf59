package dev.maquette.domain.orchestration;

/** One sentence of an answer, and as much of it as was spoken. */
public record Utterance(String text, String spoken) {

    public boolean isWhole() {
        return text.equals(spoken);
    }
}
