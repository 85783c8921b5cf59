package dev.maquette.api.monitoring;

import dev.maquette.domain.monitoring.Activity;
import dev.maquette.domain.monitoring.Metrics;
import dev.maquette.domain.monitoring.Origin;
import dev.maquette.domain.monitoring.Tracing;
import dev.maquette.storage.monitoring.Logging;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.StatusCode;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Surrounds every request. It records the route's pattern, and no path, query, header or body. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
class RequestWatch extends OncePerRequestFilter {
    private static final Logger LOG = LoggerFactory.getLogger(Logging.ACTIVITY);
    private static final String ID = "X-Request-Id";
    private static final Pattern ID_FORM = Pattern.compile("[\\w.:-]{8,64}");
    private static final Set<String> METHODS = Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");

    private final Tracing tracing;
    private final Metrics metrics;
    private final Routes routes;

    RequestWatch(Tracing tracing, Metrics metrics, Routes routes) {
        this.tracing = tracing;
        this.metrics = metrics;
        this.routes = routes;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        long start = System.nanoTime();
        String id = idOf(request);
        response.setHeader(ID, id);
        try (Activity activity = tracing.request("HTTP", new Origin(id, request.getHeader("traceparent")))) {
            boolean failed = true;
            try {
                chain.doFilter(request, response);
                failed = false;
            } finally {
                if (metrics.enabled() || LOG.isInfoEnabled() || activity.span().isRecording()) {
                    int status = failed && !response.isCommitted() ? 500 : response.getStatus();
                    record(request, status, Duration.ofNanos(System.nanoTime() - start), activity.span());
                }
            }
        }
    }

    /** Keeps a proxy's or a client's id, so that their logs and ours agree. */
    private static String idOf(HttpServletRequest request) {
        String given = request.getHeader(ID);
        return given != null && ID_FORM.matcher(given).matches()
                ? given
                : "req_"
                        + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }

    private void record(HttpServletRequest request, int status, Duration took, Span span) {
        String method = METHODS.contains(request.getMethod()) ? request.getMethod() : "_OTHER";
        String route = routes.of(request);
        metrics.request(method, route, status, took);
        span.updateName(method + " " + route)
                .setAttribute("http.request.method", method)
                .setAttribute("http.route", route)
                .setAttribute("http.response.status_code", status)
                .setStatus(status >= 500 ? StatusCode.ERROR : StatusCode.UNSET);
        if (status != 200 || !route.equals("/health")) {
            LOG.atInfo()
                    .addKeyValue("method", method)
                    .addKeyValue("route", route)
                    .addKeyValue("status", status)
                    .addKeyValue("duration_ms", took.toMillis())
                    .log("{} {} answered {} in {} ms", method, route, status, took.toMillis());
        }
    }
}
