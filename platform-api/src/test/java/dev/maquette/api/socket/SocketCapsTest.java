package dev.maquette.api.socket;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Role;
import dev.maquette.domain.access.Seat;
import dev.maquette.domain.settings.Settings;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SocketCapsTest {
    private final SocketCaps caps = new SocketCaps(
            Settings.of(Map.of(
                    "MAQUETTE_SOCKETS",
                    "4",
                    "MAQUETTE_SOCKETS_PER_CREDENTIAL",
                    "1",
                    "MAQUETTE_SOCKETS_PER_AGENT",
                    "2")),
            true);

    @Test
    void countsByCredentialAgentAndServerAndGivesPlacesBack() {
        caps.take(stranger("a", "one"));
        caps.take(stranger("b", "one"));
        assertThatThrownBy(() -> caps.take(stranger("c", "one"))).hasMessageContaining("agent has 2");
        caps.take(member("d", "one"));
        assertThatThrownBy(() -> caps.take(member("e", "two"))).hasMessageContaining("credential has 1");
        caps.take(stranger("f", "two"));
        assertThatThrownBy(() -> caps.take(stranger("g", "three"))).hasMessageContaining("server has 4");

        caps.giveBack(stranger("a", "one"));
        caps.take(stranger("c", "one"));
    }

    private static Guest stranger(String address, String agent) {
        return new Guest(Caller.anonymous(address), agent, null);
    }

    private static Guest member(String address, String agent) {
        Seat seat = new Seat("wksp", Role.OWNER, false, 100);
        return new Guest(new Caller(Caller.Kind.KEY, "user", "key", seat, Set.of(), address), agent, null);
    }
}
