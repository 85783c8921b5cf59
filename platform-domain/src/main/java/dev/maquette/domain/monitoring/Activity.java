package dev.maquette.domain.monitoring;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The request or the attempt at a job that a thread works on. Every log line of that thread names it. */
public final class Activity implements AutoCloseable {
    private static final ThreadLocal<Activity> CURRENT = new ThreadLocal<>();

    private final Tracer tracer;
    private final Span span;
    private final @Nullable String requestId;
    private final @Nullable String jobId;
    private @Nullable String workspaceId;

    private Activity(Tracer tracer, Span span, @Nullable String requestId, @Nullable String jobId) {
        this.tracer = tracer;
        this.span = span;
        this.requestId = requestId;
        this.jobId = jobId;
    }

    static Activity enter(Tracer tracer, Span span, @Nullable String requestId, @Nullable String jobId) {
        Activity activity = new Activity(tracer, span, requestId, jobId);
        CURRENT.set(activity);
        return activity;
    }

    public static Optional<Activity> current() {
        return Optional.ofNullable(CURRENT.get());
    }

    /** Starts a span for a step of the current activity. The caller ends it. */
    public static Span step(String name) {
        return current()
                .map(activity -> activity.tracer
                        .spanBuilder(name)
                        .setParent(Context.root().with(activity.span))
                        .startSpan())
                .orElseGet(Span::getInvalid);
    }

    /** Notes whose work this is, once that is known. */
    public void serve(String workspace) {
        workspaceId = workspace;
        span.setAttribute("maquette.workspace_id", workspace);
    }

    public Span span() {
        return span;
    }

    public @Nullable String requestId() {
        return requestId;
    }

    public @Nullable String jobId() {
        return jobId;
    }

    public @Nullable String workspaceId() {
        return workspaceId;
    }

    Origin origin() {
        SpanContext trace = span.getSpanContext();
        return new Origin(
                requestId,
                trace.isValid()
                        ? String.join(
                                "-",
                                "00",
                                trace.getTraceId(),
                                trace.getSpanId(),
                                trace.getTraceFlags().asHex())
                        : null);
    }

    @Override
    public void close() {
        CURRENT.remove();
        span.end();
    }
}
