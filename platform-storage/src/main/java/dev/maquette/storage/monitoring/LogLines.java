package dev.maquette.storage.monitoring;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import dev.maquette.domain.monitoring.Activity;
import io.opentelemetry.api.trace.SpanContext;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.KeyValuePair;
import tools.jackson.databind.json.JsonMapper;

/** Writes an event as text or as one line of JSON. It runs on the thread that logs, and so knows its activity. */
final class LogLines extends LayoutBase<ILoggingEvent> {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSXXX");

    private final boolean json;
    private final Scrubber scrubber;

    LogLines(boolean json, Scrubber scrubber) {
        this.json = json;
        this.scrubber = scrubber;
    }

    @Override
    public String doLayout(ILoggingEvent event) {
        return json ? json(event) : text(event);
    }

    private String text(ILoggingEvent event) {
        String ids = Activity.current().stream()
                .flatMap(activity -> Stream.of(activity.requestId(), activity.jobId()))
                .filter(Objects::nonNull)
                .map(id -> " [" + id + "]")
                .collect(Collectors.joining());
        String logger = event.getLoggerName();
        String said = event.getFormattedMessage() + "\n" + Objects.requireNonNullElse(stackTrace(event), "");
        boolean shown = event.getMarkerList() != null && event.getMarkerList().contains(Logging.FOR_THE_TERMINAL);
        return "%s %-5s %s%s: %s"
                .formatted(
                        TIME.format(event.getInstant().atZone(ZoneId.systemDefault())),
                        event.getLevel(),
                        logger.substring(logger.lastIndexOf('.') + 1),
                        ids,
                        shown ? said : scrubber.clean(said));
    }

    private String json(ILoggingEvent event) {
        Map<String, @Nullable Object> line = new LinkedHashMap<>();
        line.put("time", TIME.format(event.getInstant().atZone(ZoneOffset.UTC)));
        line.put("level", event.getLevel().toString().toLowerCase(Locale.ROOT));
        line.put("logger", event.getLoggerName());
        line.put("message", scrubber.clean(String.valueOf(event.getFormattedMessage())));
        Activity.current().ifPresent(activity -> {
            line.put("request_id", activity.requestId());
            line.put("job_id", activity.jobId());
            line.put("workspace_id", activity.workspaceId());
            SpanContext trace = activity.span().getSpanContext();
            if (trace.isValid()) {
                line.put("trace_id", trace.getTraceId());
                line.put("span_id", trace.getSpanId());
            }
        });
        for (KeyValuePair pair : Objects.requireNonNullElse(event.getKeyValuePairs(), List.<KeyValuePair>of())) {
            line.putIfAbsent(
                    pair.key, pair.value instanceof Number ? pair.value : scrubber.clean(String.valueOf(pair.value)));
        }
        String stackTrace = stackTrace(event);
        line.put("exception", stackTrace == null ? null : scrubber.clean(stackTrace));
        line.values().removeIf(Objects::isNull);
        return JsonMapper.shared().writeValueAsString(line) + "\n";
    }

    private static @Nullable String stackTrace(ILoggingEvent event) {
        return event.getThrowableProxy() == null ? null : ThrowableProxyUtil.asString(event.getThrowableProxy());
    }
}
