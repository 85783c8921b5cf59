package dev.maquette.api.live;

import dev.maquette.api.http.Metered;
import dev.maquette.api.http.TrafficLimits;
import dev.maquette.api.socket.Channel;
import dev.maquette.api.socket.Guest;
import dev.maquette.api.socket.Peer;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.live.AudioChunk;
import dev.maquette.domain.live.Live;
import dev.maquette.domain.live.LiveSocket;
import dev.maquette.domain.live.Narration;
import dev.maquette.domain.live.Stage;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.ObjectNode;

/** {@code /ws/agent}: the routes of live control as messages, which are carried out in the order in which they came. */
@Component
record AgentChannel(Live live, RateLimits limits) implements Channel {
    @Override
    public LiveSocket name() {
        return LiveSocket.AGENT;
    }

    @Override
    public int largestMessage() {
        return AudioChunk.LARGEST_MESSAGE_MIB << 20;
    }

    @Override
    public void admit(Guest guest) {
        live.control(guest.caller(), guest.agentId(), guest.origin());
    }

    @Override
    public Listener open(Guest guest, Peer peer) {
        Budget budget = TrafficLimits.budget(Metered.Traffic.LIVE, guest.caller());
        return new Driver(
                live.control(guest.caller(), guest.agentId(), guest.origin()),
                peer,
                () -> limits.spend(budget, guest.caller().holder(), 1));
    }

    private static final class Driver implements Listener {
        private final Stage stage;
        private final Peer peer;
        private final Runnable charge;
        /** What binary frames are: the sequence of this socket's last {@code speak}, in the format that it named. */
        private final ObjectNode frames = Json.object();

        private long smallChunks;

        Driver(Stage stage, Peer peer, Runnable charge) {
            this.stage = stage;
            this.peer = peer;
            this.charge = charge;
        }

        @Override
        public void message(ObjectNode message) {
            String type = message.has("type") ? message.get("type").asString("") : "state";
            charge(type.equals("audio") && message.path("data").asString("").length() < AudioChunk.SMALL_BYTES);
            long seq = switch (type) {
                case "state", "reset" -> stage.push(message).seq();
                case "speak" -> speak(message);
                case "audio" -> stage.play(AudioChunk.of(message));
                case "audio-done" -> stage.finish(AudioChunk.seqOf(message));
                default -> throw Refusal.invalid("type", "must be state, reset, speak, audio, audio-done or ping");
            };
            if (message.has("id") || type.equals("speak")) {
                peer.send(
                        Peer.answering(message, Json.object().put("type", "ack").put("seq", seq)));
            }
        }

        @Override
        public void binary(byte[] audio) {
            charge(audio.length < AudioChunk.SMALL_BYTES);
            stage.play(AudioChunk.of(frames, audio));
        }

        private void charge(boolean smallChunk) {
            if (!smallChunk || smallChunks % AudioChunk.SMALL_IN_ONE == 0) {
                charge.run();
            }
            smallChunks += smallChunk ? 1 : 0;
        }

        private long speak(ObjectNode message) {
            Narration narration = stage.speak(message);
            narration.failure().thenAccept(refusal -> peer.send(Peer.answering(message, Peer.error(refusal))));
            frames.put("seq", narration.seq()).set("sample_rate", message.get("sample_rate"));
            return narration.seq();
        }
    }
}
