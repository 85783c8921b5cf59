package dev.maquette.domain.live;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.springframework.stereotype.Service;

/** This replica's viewers, in a room for each agent that has any. */
@Service
public class Viewers {
    private final Map<String, Room> rooms = new ConcurrentHashMap<>();
    private final LiveStore store;

    Viewers(LiveStore store) {
        this.store = store;
    }

    /** Refuses while the store is away, when a new viewer would see nothing. */
    public void requireStore(String agentId) {
        store.read(agentId, false);
    }

    /**
     * Has an agent's state and history, and then each of its messages, given to a viewer who was admitted and who must
     * never wait. Running the result ends that.
     */
    public Runnable follow(String agentId, Consumer<String> outbox) {
        Room.Viewer viewer = new Room.Viewer(outbox);
        rooms.compute(agentId, (id, room) -> (room == null ? Room.open(id, store) : room).with(viewer));
        return () -> rooms.computeIfPresent(agentId, (id, room) -> room.without(viewer));
    }
}
