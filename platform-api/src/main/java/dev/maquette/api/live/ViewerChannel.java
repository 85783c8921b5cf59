package dev.maquette.api.live;

import dev.maquette.api.socket.Channel;
import dev.maquette.api.socket.Guest;
import dev.maquette.api.socket.Peer;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.live.LiveSocket;
import dev.maquette.domain.live.Viewers;
import dev.maquette.domain.request.Refusal;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.ObjectNode;

/** {@code /ws/viewer}: an agent's state and speech, for whoever shows it. */
@Component
record ViewerChannel(Admission admission, Viewers viewers) implements Channel {
    @Override
    public LiveSocket name() {
        return LiveSocket.VIEWER;
    }

    @Override
    public int largestMessage() {
        return 4 << 10;
    }

    @Override
    public void admit(Guest guest) {
        admission.toWatch(guest.caller(), guest.agentId(), guest.origin());
    }

    @Override
    public void prepare(Guest guest) {
        viewers.requireStore(guest.agentId());
    }

    @Override
    public Listener open(Guest guest, Peer peer) {
        Runnable leave = viewers.follow(guest.agentId(), peer::sendText);
        return new Listener() {
            @Override
            public void message(ObjectNode message) {
                throw Refusal.invalid("type", "must be ping: a viewer only listens, and /ws/agent takes pushes");
            }

            @Override
            public void closed() {
                leave.run();
            }
        };
    }
}
