package dev.maquette.domain.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackoffTest {
    private static final Instant NOW = Instant.parse("2026-01-15T10:00:00Z");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 |                               | 5     | 5
            2 |                               | 300   | 330
            1 | 120                           | 120   | 120
            3 | 120                           | 1800  | 1980
            1 | Thu, 15 Jan 2026 10:02:00 GMT | 120   | 120
            1 | Wed, 14 Jan 2026 10:02:00 GMT | 5     | 5
            1 | 999999999999999               | 86400 | 86400
            1 | soon                          | 5     | 5
            """)
    void retryAfterOnlyLengthensTheWaitAndByADayAtMost(int failures, String retryAfter, long least, long most) {
        assertThat(Backoff.after(failures, retryAfter, NOW).orElseThrow().toSeconds())
                .isBetween(least, most);
    }
}
