package dev.maquette.domain.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two files of an on-chain agent that browsers load through this instance. */
public enum Media {
    IMAGE(5 << 20, 15, 1),
    MODEL(50 << 20, 60, 10);

    static final int BYTES_THAT_TELL = 1024;

    /** What the first bytes of each type look like in Latin-1. */
    private static final Map<String, Pattern> PICTURES = Map.of(
            "image/png", Pattern.compile("\\x89PNG"),
            "image/jpeg", Pattern.compile("\\xFF\\xD8\\xFF"),
            "image/gif", Pattern.compile("GIF8[79]a"),
            "image/webp", Pattern.compile("(?s)RIFF.{4}WEBP"),
            "image/avif", Pattern.compile("(?s)\\x00.{3}ftypavi[fs]"),
            "image/svg+xml", Pattern.compile("(?:\\xEF\\xBB\\xBF)?\\s*+(?:<[?!][^>]*+>\\s*+)*+<svg[\\s>]"));

    private final long mostBytes;
    private final int seconds;
    private final int weight;

    Media(long mostBytes, int seconds, int weight) {
        this.mostBytes = mostBytes;
        this.seconds = seconds;
        this.weight = weight;
    }

    long mostBytes() {
        return mostBytes;
    }

    Duration timeLimit() {
        return Duration.ofSeconds(seconds);
    }

    /** Gives what fetching one costs, against a picture. */
    int weight() {
        return weight;
    }

    @Nullable
    String linkIn(Profile profile) {
        return this == IMAGE ? profile.image() : profile.model();
    }

    /** Gives the type that a file's first bytes show. What its host calls it is never asked. */
    Optional<String> typeOf(byte[] start) {
        String text = new String(start, ISO_8859_1);
        return this == MODEL
                ? Optional.of("model/gltf-binary").filter(type -> text.startsWith("glTF"))
                : PICTURES.entrySet().stream()
                        .filter(type -> type.getValue().matcher(text).lookingAt())
                        .map(Map.Entry::getKey)
                        .findFirst();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
