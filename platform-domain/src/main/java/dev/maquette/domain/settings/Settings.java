package dev.maquette.domain.settings;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The {@code MAQUETTE_*} variables, and nothing else. Names are given here without that prefix. */
public final class Settings {
    private static final String PREFIX = "MAQUETTE_";

    private final Map<String, String> values;

    private Settings(Map<String, String> values) {
        this.values = Map.copyOf(values);
    }

    /** Takes the product's variables from an environment. A blank one counts as unset. */
    public static Settings of(Map<String, String> environment) {
        Map<String, String> values = new HashMap<>();
        environment.forEach((name, value) -> {
            if (name.startsWith(PREFIX) && !value.isBlank()) {
                values.put(name.substring(PREFIX.length()), value.strip());
            }
        });
        return new Settings(values);
    }

    public Set<String> names() {
        return values.keySet();
    }

    public Optional<String> optional(String name) {
        return Optional.ofNullable(values.get(name));
    }

    /** Reads a setting that must be there; {@code advice} tells the operator what to put in it. */
    public String required(String name, String advice) {
        return optional(name).orElseThrow(() -> invalid(name, "is not set. " + advice));
    }

    public int integer(String name, int fallback, int least, int most) {
        String text = optional(name).orElse(Integer.toString(fallback));
        if (text.matches("-?[0-9]{1,10}") && Long.parseLong(text) >= least && Long.parseLong(text) <= most) {
            return Integer.parseInt(text);
        }
        throw invalid(name, "must be a whole number from " + least + " to " + most + ", not \"" + text + "\".");
    }

    public boolean flag(String name, boolean fallback) {
        String text = optional(name).orElse(Boolean.toString(fallback));
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "1", "yes", "on" -> true;
            case "false", "0", "no", "off" -> false;
            default -> throw invalid(name, "must be true or false, not \"" + text + "\".");
        };
    }

    /** Reads values separated by commas or spaces. */
    public List<String> list(String name) {
        return Arrays.stream(optional(name).orElse("").split("[,\\s]+", -1))
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** Reads a URL with one of the given schemes. Errors never repeat it, as it may hold a password. */
    public Optional<URI> url(String name, String... schemes) {
        return optional(name).map(text -> {
            String expected = "must be a URL that starts with " + String.join(":// or ", schemes)
                    + ":// and names a host, with special characters percent-encoded.";
            try {
                URI url = new URI(text);
                if (url.getRawAuthority() == null || !Arrays.asList(schemes).contains(url.getScheme())) {
                    throw invalid(name, expected);
                }
                return url;
            } catch (URISyntaxException e) {
                throw invalid(name, expected);
            }
        });
    }

    /** Makes the error for a setting; {@code problem} goes on from its name, as in "must be ...". */
    public static SetupException invalid(String name, String problem) {
        return new SetupException(PREFIX + name + " " + problem);
    }

    @Override
    public String toString() {
        return "Settings" + new TreeSet<>(values.keySet());
    }
}
