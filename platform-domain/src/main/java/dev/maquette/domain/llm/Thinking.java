package dev.maquette.domain.llm;

import dev.maquette.domain.provider.Provider;
import dev.maquette.domain.provider.ProviderFailure;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.usage.UsageEvents;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.springframework.stereotype.Service;

/** Has a brain answer a prompt: within its budget, and again where the provider's trouble is a passing one. */
@Service
public class Thinking {
    private static final int MOST_RETRIES = 2;
    /** Someone is waiting, so a provider that asks for longer is left to the caller's own retry. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

    private final Map<Provider, LanguageModel> models;
    private final TokenBudget budget;

    Thinking(List<LanguageModel> models, TokenBudget budget) {
        this.models = models.stream().collect(Collectors.toMap(LanguageModel::provider, model -> model));
        this.budget = budget;
    }

    /** Gives the whole answer, having passed its words to {@code text} as they came. Call it outside transactions. */
    public LanguageModel.Completion answer(
            Brain brain, Prompt asked, UsageEvents.Call usage, Cancellation cancellation, Consumer<String> text) {
        AtomicBoolean spoke = new AtomicBoolean();
        Prompt prompt = asked;
        for (int retries = 0; ; retries++) {
            try {
                return attempt(brain, prompt, usage, cancellation, words -> {
                    spoke.set(true);
                    text.accept(words);
                });
            } catch (ProviderFailure failure) {
                Optional<Prompt> plainer = spoke.get() ? Optional.empty() : prompt.without(failure.words());
                if (plainer.isPresent()) {
                    prompt = plainer.get();
                    continue;
                }
                Duration wait = failure.retryAfter().orElse(backOff(retries));
                // A second answer would repeat what the client has already shown.
                if (!failure.isPassing()
                        || spoke.get()
                        || retries >= MOST_RETRIES
                        || wait.compareTo(LONGEST_WAIT) > 0) {
                    throw failure.explain(ErrorCode.LLM_ERROR, brain.connection());
                }
                cancellation.sleep(wait);
            }
        }
    }

    private LanguageModel.Completion attempt(
            Brain brain, Prompt prompt, UsageEvents.Call usage, Cancellation cancellation, Consumer<String> text) {
        LanguageModel model =
                Objects.requireNonNull(models.get(brain.connection().provider()));
        Tally tally = new Tally((long) Prompt.tokens(prompt) + prompt.pictureTokens(), prompt.maxTokens());
        long most = TokenBudget.bound(Prompt.bytes(prompt), !prompt.tools().isEmpty(), prompt.maxTokens())
                + 3L * prompt.pictureTokens();
        // The bound is several times the real cost. Asking only that something be left lets a small quota be used up.
        return budget.spend(
                brain,
                most,
                1,
                tally,
                usage,
                () -> cancellation.guard(() -> model.complete(brain.connection(), brain.model(), prompt, tally, text)));
    }

    private static Duration backOff(int retries) {
        return Duration.ofMillis(ThreadLocalRandom.current().nextLong(375, 500) << retries);
    }
}
