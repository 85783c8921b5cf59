package dev.maquette.domain.orchestration;

/** Takes what an orchestration server wants without having been asked. Neither method may wait. */
public interface Mouthpiece {

    /** For a single request, after which nobody listens. */
    Mouthpiece NONE = new Mouthpiece() {
        @Override
        public boolean say(Directions directions) {
            return false;
        }

        @Override
        public void stop() {}
    };

    /** Tells whether it will be said. */
    boolean say(Directions directions);

    void stop();
}
