package dev.maquette.domain.live;

import java.util.List;
import java.util.function.BiConsumer;

/**
 * Each agent's state, history and audio sequence, which all replicas share. A write and the messages that tell viewers
 * of it are one atomic step. All of it may be lost at any time. While the store is away, every method refuses with
 * {@code UNAVAILABLE}.
 */
public interface LiveStore {
    /**
     * A place in an agent's messages.
     *
     * @param epoch is another after the data was lost
     */
    record Position(String epoch, long count) {
        /** Tells whether one who is here has had the message at another place. */
        boolean covers(Position other) {
            return epoch.equals(other.epoch) && count >= other.count;
        }

        boolean follows(Position other) {
            return epoch.equals(other.epoch) && count == other.count + 1;
        }
    }

    /** The state's message, and those of the last pushes, oldest first, at one position. */
    record Snapshot(Position position, String state, List<String> history) {}

    /**
     * The newest audio sequence.
     *
     * @param version changes with each append
     * @param lipSync as base64; empty before the first sound
     */
    record Tape(long seq, boolean open, long version, String lipSync) {}

    /** A new audio sequence's number, and the state that it began with. */
    record Begun(long seq, String state) {}

    Snapshot read(String agentId, boolean withHistory);

    /** Gives the new state's message. */
    String push(String agentId, StateChange change);

    /** Pushes, and stops any audio. */
    String pushAndSilence(String agentId, StateChange change);

    /** Clears each of {@code state} and {@code text} that no push after {@code stateSeq} has set. */
    void settle(String agentId, long stateSeq);

    /** Starts an audio sequence, after a push unless the change is empty. */
    Begun begin(String agentId, StateChange change);

    Tape tape(String agentId);

    /** Sends messages and keeps the analyser's state, unless the tape has changed since it was read. */
    boolean append(String agentId, Tape read, String lipSync, List<String> messages);

    /** Ends a sequence with a message if it is open. Tells whether it is the newest. */
    boolean finish(String agentId, long seq, String message);

    /**
     * Has an agent's messages given to a listener, which must not wait. Calling again mends a lost subscription,
     * and returns only when the listener has had all that was sent to it before.
     */
    void subscribe(String agentId, BiConsumer<Position, String> listener);

    /** Never waits or refuses. */
    void unsubscribe(String agentId, BiConsumer<Position, String> listener);
}
