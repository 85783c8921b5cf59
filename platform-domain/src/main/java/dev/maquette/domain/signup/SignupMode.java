package dev.maquette.domain.signup;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import java.util.Locale;

/** Who may register. */
public enum SignupMode {
    OPEN,
    INVITE;

    public static SignupMode from(Settings settings, Site site) {
        String fallback = site.loopbackOnly() ? "open" : "invite";
        return switch (settings.optional("SIGNUP").orElse(fallback).toLowerCase(Locale.ROOT)) {
            case "open" -> OPEN;
            case "invite" -> INVITE;
            default -> throw Settings.invalid("SIGNUP", "must be open or invite.");
        };
    }

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
