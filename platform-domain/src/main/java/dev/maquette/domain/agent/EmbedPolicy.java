package dev.maquette.domain.agent;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.maquette.domain.access.Surface;
import dev.maquette.domain.request.Json;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Who may put an agent on a page, and what its visitors may spend. */
@Schema(description = "Who may embed an agent, and what its visitors may spend.")
public record EmbedPolicy(Origins origins, Surfaces surfaces, Spending brain) {
    static final EmbedPolicy OPEN = new EmbedPolicy(
            new Origins(ListMode.DENYLIST, List.of()),
            new Surfaces(true, true, true, true),
            new Spending(BrainMode.WE_PAY, null, 20));

    /** The sites that may embed it. */
    @Schema(name = "EmbedOrigins", description = "The sites that may embed it.")
    public record Origins(
            @Schema(description = "Whether `hosts` are the only ones allowed, or the only ones refused.")
            ListMode mode,

            @Schema(
                    description = "Hosts, with or without a port. `*.example.com` covers subdomains only.",
                    example = "[\"example.com\"]")
            List<String> hosts) {

        /** Tells whether a page may embed the agent. One that hides its origin is on no list. */
        public boolean allow(@Nullable String origin) {
            boolean listed = origin != null && hosts.stream().anyMatch(host -> HostPattern.covers(host, origin));
            return listed == (mode == ListMode.ALLOWLIST);
        }
    }

    /** The kinds of embed that are switched on. */
    @Schema(name = "EmbedSurfaces", description = "The kinds of embed that are switched on.")
    public record Surfaces(
            @Schema(description = "The element, and other scripts on a page.")
            boolean script,

            @Schema(description = "Frames and their pages.") boolean iframe,
            @Schema(description = "Widgets.") boolean widget,

            @Schema(description = "Other workspaces' MCP clients.")
            boolean mcp) {

        public boolean allow(Surface surface) {
            return switch (surface) {
                case SCRIPT -> script;
                case IFRAME -> iframe;
                case WIDGET -> widget;
                case MCP -> mcp;
            };
        }
    }

    /** What the brain may cost. */
    @Schema(name = "EmbedBrain", description = "What the brain may cost.")
    public record Spending(
            @Schema(description = "`we-pay` lets visitors chat at the workspace's cost.")
            BrainMode mode,

            @Schema(
                    description = "The agent's tokens for a calendar month, or `null` while it follows the plan's.",
                    example = "100000")
            @Nullable
            Long monthlyQuota,

            @Schema(description = "Messages a minute from one address.", example = "20")
            int rateLimitPerMin) {}

    /** How the list of hosts is read. */
    public enum ListMode {
        @JsonProperty("allowlist")
        ALLOWLIST,
        @JsonProperty("denylist")
        DENYLIST;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Whether embeds have a brain. */
    public enum BrainMode {
        @JsonProperty("we-pay")
        WE_PAY,
        @JsonProperty("none")
        NONE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    static final String OPEN_AS_STORED = Json.write(OPEN);

    static EmbedPolicy stored(String text) {
        return text.equals(OPEN_AS_STORED) ? OPEN : Json.MAPPER.readValue(text, EmbedPolicy.class);
    }
}
