package dev.maquette.domain.webhook;

import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an admin chooses about an endpoint. */
@Schema(description = "The fields of a webhook endpoint. A new one needs `url`.")
public record WebhookInput(
        @Schema(
                description = "Where to post events: a public address, best with HTTPS.",
                example = "https://example.com/hooks/maquette")
        @Size(max = 2000)
        @Nullable
        String url,

        @Schema(description = "What it is for.", example = "Tells the game server") @Size(max = 200) @Nullable
        String description,

        @Schema(
                description = "The events to post. By default, all that there are today.",
                example = "[\"avatar.ready\", \"avatar.failed\"]")
        @Size(min = 1, max = 50)
        @Nullable
        List<@NotNull EventType> events,

        @Schema(description = "What happens while it is false is never posted.", example = "true") @Nullable
        Boolean enabled) {

    public WebhookInput {
        url = url == null ? null : url.strip();
    }

    void check() {
        Inputs.check(this);
        if (url != null && !isPlainWebAddress(url)) {
            throw Refusal.invalid("url", "must be an http or https URL with a host and no password");
        }
    }

    private static boolean isPlainWebAddress(String text) {
        try {
            URI parsed = new URI(text);
            return text.matches("(?i)https?://.*")
                    && parsed.getHost() != null
                    && parsed.getRawUserInfo() == null
                    && parsed.getPort() <= 0xffff;
        } catch (URISyntaxException e) {
            return false;
        }
    }
}
