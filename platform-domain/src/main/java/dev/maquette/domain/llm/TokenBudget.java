package dev.maquette.domain.llm;

import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.monitoring.Metrics;
import dev.maquette.domain.plan.Meter;
import dev.maquette.domain.plan.MonthlyUse;
import dev.maquette.domain.usage.UsageEvents;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.springframework.stereotype.Service;

/** Holds each call to a model to its agent's monthly quota, and to the plan's where the operator pays. */
@Service
public class TokenBudget {
    /** What providers add around the messages, and to explain tools. */
    private static final int FRAME_TOKENS = 32;

    private static final int TOOL_FRAME_TOKENS = 800;

    private final MonthlyUse monthly;
    private final Metrics metrics;

    TokenBudget(MonthlyUse monthly, Metrics metrics) {
        this.monthly = monthly;
        this.metrics = metrics;
    }

    /** Gives the most tokens that a request of so many bytes can cost. */
    public static long bound(long bytes, boolean hasTools, long maxTokens) {
        return bytes + FRAME_TOKENS + (hasTools ? TOOL_FRAME_TOKENS : 0) + maxTokens;
    }

    /**
     * Reserves {@code most} tokens, makes the call, and counts what its tally then shows, however it ended.
     *
     * @param needed how many must be left for it to be made
     */
    public <T> T spend(Brain brain, long most, long needed, Tally tally, UsageEvents.Call usage, Supplier<T> call) {
        MonthlyUse.Reservation held = monthly.reserve(brain.agent().workspaceId(), caps(brain), most, needed);
        usage.name(brain.model());
        try {
            return call.get();
        } catch (CancellationException left) {
            // The provider bills the prompt even when nobody waits for its first word.
            tally.accepted();
            throw left;
        } finally {
            usage.tokens(tally.input(), tally.output());
            metrics.tokens(
                    brain.connection().provider(), brain.connection().operatorPays(), tally.input(), tally.output());
            held.settle(tally.input() + tally.output());
        }
    }

    private List<MonthlyUse.Cap> caps(Brain brain) {
        Persona agent = brain.agent();
        MonthlyUse.Cap plan = monthly.ofPlan(agent.workspaceId(), Meter.LLM_TOKENS);
        boolean operatorPays = brain.connection().operatorPays();
        // On their own key members are free, but strangers are never without a bound.
        long fallback = operatorPays || !brain.forVisitor() ? Long.MAX_VALUE : plan.amount();
        MonthlyUse.Cap own = new MonthlyUse.Cap(
                plan.counter() + " " + agent.id(),
                Objects.requireNonNullElse(agent.embedPolicy().brain().monthlyQuota(), fallback),
                "This agent has used its month's tokens",
                "have its owner raise brain.monthly_quota in its embed policy");
        return operatorPays ? List.of(own, plan) : List.of(own);
    }
}
