package dev.maquette.domain.monitoring;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;

/** Begins activities. With no collector nothing is recorded, but a caller's trace id still reaches the logs. */
public final class Tracing {
    private static final TextMapGetter<String> HEADER =
            (traceparent, key) -> key.equals("traceparent") ? traceparent : null;

    private final Tracer tracer;

    public Tracing(TracerProvider provider) {
        tracer = provider.get("dev.maquette");
    }

    public Activity request(String name, Origin origin) {
        return Activity.enter(tracer, span(name, SpanKind.SERVER, origin), origin.requestId(), null);
    }

    public Activity job(String name, String jobId, Origin origin) {
        Span span = span(name, SpanKind.CONSUMER, origin).setAttribute("maquette.job_id", jobId);
        return Activity.enter(tracer, span, origin.requestId(), jobId);
    }

    /** A malformed {@code traceparent} starts a new trace, as section 4.3 of W3C Trace Context says. */
    private Span span(String name, SpanKind kind, Origin origin) {
        String traceparent = origin.traceparent();
        Context parent = traceparent == null
                ? Context.root()
                : W3CTraceContextPropagator.getInstance().extract(Context.root(), traceparent, HEADER);
        Span span = tracer.spanBuilder(name).setSpanKind(kind).setParent(parent).startSpan();
        String requestId = origin.requestId();
        return requestId == null ? span : span.setAttribute("maquette.request_id", requestId);
    }
}
