package dev.maquette.domain.agent;

import com.fasterxml.jackson.annotation.JsonValue;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where an agent's skills may come from. */
@Schema(description = "Where an agent's skills may come from.")
public record SkillPolicy(
        @Schema(description = "`owned-only`: uploads. `whitelist`: also `allowed_urls`. `any`: also every public URL.")
        @NotNull
        Trust trust,

        @Schema(
                description = "Each allows itself and what lies under it.",
                example = "[\"https://example.com/skills/\"]")
        @Size(max = 50)
        @Nullable
        List<
                        @NotNull @Size(max = 2000)
                        @Pattern(regexp = "https?://[^/?#@\\s]+(/\\S*)?", message = "must be an http or https URL")
                        String>
                allowedUrls) {
    static final SkillPolicy OWNED = new SkillPolicy(Trust.OWNED_ONLY, List.of());

    /** How far skills from elsewhere are trusted. */
    public enum Trust {
        OWNED_ONLY,
        WHITELIST,
        ANY;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public SkillPolicy {
        allowedUrls = Objects.requireNonNullElse(allowedUrls, List.of());
    }

    /** Tells whether a skill may be used; {@code url} is absent for one that was uploaded. */
    public boolean allows(@Nullable String url) {
        return url == null
                || trust == Trust.ANY
                || (trust == Trust.WHITELIST
                        && Objects.requireNonNull(allowedUrls).stream().anyMatch(allowed -> covers(allowed, url)));
    }

    private static boolean covers(String allowed, String url) {
        // A server would resolve these to a place outside the allowed folder.
        boolean climbs = url.matches("(?is).*(\\.\\.|%2e|%2f|%5c|\\\\).*");
        return url.equals(allowed) || (!climbs && url.startsWith(allowed.endsWith("/") ? allowed : allowed + "/"));
    }
}
