package dev.maquette.api.socket;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts this replica's sockets by address, credential and agent, and refuses one too many. */
final class SocketCaps {
    private record Cap(String counted, int most) {}

    private final int inAll;
    private final int ofAddress;
    private final int ofCredential;
    private final int ofAgent;
    private final Map<String, Integer> counts = new HashMap<>();

    /** Without {@code limited}, only the replica's own cap holds. */
    SocketCaps(Settings settings, boolean limited) {
        inAll = inAll(settings);
        ofAddress = limited ? settings.integer("SOCKETS_PER_ADDRESS", 256, 1, 1_000_000) : inAll;
        ofCredential = limited ? settings.integer("SOCKETS_PER_CREDENTIAL", 1024, 1, 1_000_000) : inAll;
        ofAgent = limited ? settings.integer("SOCKETS_PER_AGENT", 2048, 1, 1_000_000) : inAll;
    }

    static int inAll(Settings settings) {
        return settings.integer("SOCKETS", 5000, 1, 1_000_000);
    }

    synchronized void check(Guest guest) {
        for (Cap cap : of(guest)) {
            if (counts.getOrDefault(cap.counted(), 0) >= cap.most()) {
                String whose = cap.counted().split(":", 2)[0];
                throw Refusal.retryLater(
                        whose.equals("server") ? ErrorCode.UNAVAILABLE : ErrorCode.RATE_LIMITED,
                        "This " + whose + " has " + cap.most()
                                + " open sockets, which is the most. Try again when one has closed.",
                        Duration.ofSeconds(10));
            }
        }
    }

    synchronized void take(Guest guest) {
        check(guest);
        of(guest).forEach(cap -> counts.merge(cap.counted(), 1, Integer::sum));
    }

    synchronized void giveBack(Guest guest) {
        of(guest)
                .forEach(cap -> counts.computeIfPresent(cap.counted(), (counted, open) -> open == 1 ? null : open - 1));
    }

    private List<Cap> of(Guest guest) {
        // Members are counted apart, so that strangers cannot shut an agent's own program out.
        String audience =
                guest.caller().seat() == null ? "" : guest.caller().seat().workspaceId();
        return List.of(
                new Cap("address:" + guest.caller().address(), ofAddress),
                new Cap("credential:" + guest.caller().holder(), ofCredential),
                new Cap("agent:" + guest.agentId() + audience, ofAgent),
                new Cap("server", inAll));
    }
}
