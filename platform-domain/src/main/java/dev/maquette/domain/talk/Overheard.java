package dev.maquette.domain.talk;

import dev.maquette.domain.live.Stage;
import dev.maquette.domain.orchestration.Directions;
import dev.maquette.domain.request.Refusal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Passes everything on to a door, and to the mirror if there is one, and knows which cards the door was last given. */
final class Overheard implements TalkListener {

    private final TalkListener door;
    private volatile @Nullable Mirror mirror;
    private volatile List<Directions.Card> cards = List.of();

    Overheard(TalkListener door) {
        this.door = door;
    }

    List<Directions.Card> cards() {
        return cards;
    }

    void mirrorTo(Stage stage) {
        if (mirror == null) {
            mirror = new Mirror(stage);
        }
    }

    void stopMirroring() {
        Optional.ofNullable(mirror).ifPresent(Mirror::close);
        mirror = null;
    }

    @Override
    public void on(TalkEvent event) {
        if (event instanceof TalkEvent.Cards shown) {
            cards = shown.cards();
        }
        door.on(event);
        Optional.ofNullable(mirror).ifPresent(shown -> shown.on(event));
    }

    @Override
    public void failed(RuntimeException failure, @Nullable Integer reply, @Nullable String utility) {
        door.failed(failure, reply, utility);
        if (utility == null && !Narration.isOfVoice(failure)) {
            Optional.ofNullable(mirror).ifPresent(shown -> shown.failed(reply != null));
        }
    }

    @Override
    public void ended(Refusal limit) {
        door.ended(limit);
    }
}
