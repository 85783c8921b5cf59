package dev.maquette.api.socket;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.domain.request.Refusal;
import org.junit.jupiter.api.Test;

class PaceTest {
    @Test
    void aRefusedMessageCountsWholeHoweverSmallSoThatAFloodEnds() {
        Pace pace = new Pace();
        int refused = 0;
        while (!pace.isFlooded() && refused < 10_000) {
            try {
                pace.count(2);
            } catch (Refusal refusal) {
                refused++;
            }
        }

        // At a tenth each it would take 3,000. The allowance grows a little meanwhile.
        assertThat(refused).isBetween(300, 2000);
    }
}
