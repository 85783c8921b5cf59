package dev.maquette.domain.talk;

import dev.maquette.domain.request.Refusal;
import org.jspecify.annotations.Nullable;

/** A door's side of an open conversation. It is called by many threads, and neither waits nor throws. */
public interface TalkListener {

    void on(TalkEvent event);

    /** Learns of a failure after which the conversation goes on, and of the reply or utility that it befell. */
    void failed(RuntimeException failure, @Nullable Integer reply, @Nullable String utility);

    /** Learns that the conversation has reached one of its limits. */
    void ended(Refusal limit);
}
