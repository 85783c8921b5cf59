package dev.maquette.worker;

import dev.maquette.domain.health.Drain;
import dev.maquette.domain.job.Attempt;
import dev.maquette.domain.job.Lane;
import dev.maquette.domain.monitoring.Activity;
import dev.maquette.domain.monitoring.Metrics;
import dev.maquette.domain.monitoring.Metrics.Outcome;
import dev.maquette.domain.monitoring.Metrics.Stage;
import dev.maquette.domain.monitoring.Tracing;
import dev.maquette.storage.monitoring.Logging;
import io.opentelemetry.api.trace.StatusCode;
import java.time.Duration;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Surrounds every attempt at a job, and joins it to the log and the trace of the request that caused it. */
@Component
class JobWatch {
    private static final Logger LOG = LoggerFactory.getLogger(Logging.ACTIVITY);

    private final Tracing tracing;
    private final Metrics metrics;
    private final Drain drain;

    JobWatch(Tracing tracing, Metrics metrics, Drain drain) {
        this.tracing = tracing;
        this.metrics = metrics;
        this.drain = drain;
    }

    /** Runs an attempt, which fills in the timesheet that it is given. */
    <T> T follow(Lane lane, Attempt attempt, Function<Timesheet, T> work) {
        long start = System.nanoTime();
        Timesheet sheet = new Timesheet();
        try (Activity activity = tracing.job("job " + attempt.kind(), attempt.jobId(), attempt.origin())) {
            activity.serve(attempt.workspaceId());
            try {
                return work.apply(sheet);
            } finally {
                record(lane, attempt, sheet, Duration.ofNanos(System.nanoTime() - start), activity);
            }
        }
    }

    private void record(Lane lane, Attempt attempt, Timesheet sheet, Duration took, Activity activity) {
        Outcome ended = sheet.outcome().orElse(drain.hasBegun() ? Outcome.RETURNED : Outcome.ERROR);
        metrics.attempt(attempt.kind(), lane, ended);
        sheet.cacheHits().forEach(hit -> metrics.cache(Metrics.Cache.MODEL_FILE, hit));
        // A later attempt's wait would count the earlier ones.
        if (attempt.number() == 1) {
            metrics.jobStage(attempt.kind(), lane, Stage.WAIT, attempt.waited());
        }
        sheet.jobStages(took).forEach((stage, time) -> metrics.jobStage(attempt.kind(), lane, stage, time));
        sheet.renderStages().forEach((stage, time) -> {
            metrics.renderStage(lane, stage, time);
            activity.span().setAttribute("maquette.render." + Metrics.label(stage) + "_ms", time.toMillis());
        });
        String outcome = Metrics.label(ended);
        activity.span()
                .setAttribute("maquette.job.lane", Metrics.label(lane))
                .setAttribute("maquette.job.attempt", attempt.number())
                .setAttribute("maquette.job.outcome", outcome)
                .setStatus(ended == Outcome.ERROR ? StatusCode.ERROR : StatusCode.UNSET);
        LOG.atInfo()
                .addKeyValue("kind", attempt.kind())
                .addKeyValue("attempt", attempt.number())
                .addKeyValue("outcome", outcome)
                .addKeyValue("duration_ms", took.toMillis())
                .log("Attempt {} at a {} job: {} in {} ms", attempt.number(), attempt.kind(), outcome, took.toMillis());
    }
}
