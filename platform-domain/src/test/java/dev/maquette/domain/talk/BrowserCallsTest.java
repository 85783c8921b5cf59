package dev.maquette.domain.talk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.domain.chat.ChatInput;
import dev.maquette.domain.llm.Cancellation;
import dev.maquette.domain.request.Json;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class BrowserCallsTest {
    @Test
    void aCallThatTheBrowserNeverAnswersEndsAsAnErrorForTheModel() {
        BrowserCalls calls = new BrowserCalls(Duration.ZERO);
        calls.expect("forgotten");
        assertThat(calls.results(new Cancellation())).singleElement().satisfies(result -> {
            assertThat(result.id()).isEqualTo("forgotten");
            assertThat(result.isError()).isTrue();
            assertThat(result.output().asString()).startsWith("The browser gave no result");
        });
        assertThat(calls.answer(new ChatInput.Outcome("forgotten", Json.object(), false)))
                .isFalse();
    }
}
