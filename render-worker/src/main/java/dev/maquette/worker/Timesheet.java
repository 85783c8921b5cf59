package dev.maquette.worker;

import dev.maquette.domain.monitoring.Activity;
import dev.maquette.domain.monitoring.Metrics;
import dev.maquette.domain.monitoring.Metrics.Outcome;
import dev.maquette.domain.monitoring.Metrics.Stage;
import dev.maquette.protocol.Reply;
import io.opentelemetry.api.trace.Span;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where one attempt's time went, and how it ended. */
final class Timesheet {
    private final Map<Stage, Duration> jobStages = new EnumMap<>(Stage.class);
    private final List<Boolean> cacheHits = new ArrayList<>();
    private Map<Stage, Duration> renderStages = Map.of();
    private @Nullable Outcome outcome;

    /** A stretch of one stage, which is also a span of the job's trace. */
    interface Stint {
        void end();
    }

    Stint begin(Stage stage) {
        long start = System.nanoTime();
        Span span = Activity.step(Metrics.label(stage));
        return () -> {
            jobStages.merge(stage, Duration.ofNanos(System.nanoTime() - start), Duration::plus);
            span.end();
        };
    }

    Duration spentOn(Stage stage) {
        return jobStages.getOrDefault(stage, Duration.ZERO);
    }

    void lookedForModel(boolean found) {
        cacheHits.add(found);
    }

    /** Takes the engine's own account of a render, though no stage can have lasted longer than the engine ran. */
    void rendered(Reply.Effort effort) {
        long most = spentOn(Stage.ENGINE).toNanos();
        renderStages = Map.of(
                Stage.LOAD, Duration.ofNanos(Math.clamp(effort.loadNanos(), 0, most)),
                Stage.DRAW, Duration.ofNanos(Math.clamp(effort.drawNanos(), 0, most)),
                Stage.ENCODE, Duration.ofNanos(Math.clamp(effort.encodeNanos(), 0, most)));
    }

    /** The first outcome stands: a bad upload is declined, and its report is then stored without an error. */
    void end(Outcome how) {
        if (outcome == null) {
            outcome = how;
        }
    }

    Optional<Outcome> outcome() {
        return Optional.ofNullable(outcome);
    }

    /** Counts as storing whatever no other stage took. */
    Map<Stage, Duration> jobStages(Duration whole) {
        Map<Stage, Duration> all = new EnumMap<>(jobStages);
        all.put(Stage.STORE, jobStages.values().stream().reduce(whole, Duration::minus));
        return all;
    }

    Map<Stage, Duration> renderStages() {
        return renderStages;
    }

    List<Boolean> cacheHits() {
        return cacheHits;
    }
}
