package dev.maquette.api.error;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorBodyTest {
    @ParameterizedTest
    @CsvSource({"-5,1", "0,1", "1000,1", "1001,2", "1900,2", "7000,7"})
    void aWaitIsNeverStatedShorterThanItIs(long millis, long seconds) {
        assertThat(ErrorBody.waitSeconds(Refusal.retryLater(ErrorCode.LLM_ERROR, "Busy.", Duration.ofMillis(millis))))
                .contains(seconds);
    }
}
