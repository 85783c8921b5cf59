package dev.maquette.storage.monitoring;

import dev.maquette.domain.settings.Settings;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.time.Duration;
import java.util.UUID;

/** Sends spans in the background. When the collector is slow or away they are dropped, and no request waits. */
final class SpanExport {
    private SpanExport() {}

    static TracerProvider to(Collector collector, Settings settings) {
        OtlpHttpSpanExporter exporter = OtlpHttpSpanExporter.builder()
                .setEndpoint(collector.tracesUrl().toString())
                .setHeaders(collector::headers)
                .setTimeout(Duration.ofSeconds(5))
                .build();
        Resource process = Resource.getDefault().toBuilder()
                .put("service.name", settings.optional("TRACE_SERVICE_NAME").orElse("maquette"))
                .put("service.instance.id", UUID.randomUUID().toString())
                .put("process.pid", ProcessHandle.current().pid())
                .build();
        double share = settings.integer("TRACE_SAMPLE_PERCENT", 100, 0, 100) / 100.0;
        return SdkTracerProvider.builder()
                .setResource(process)
                .setSampler(Sampler.parentBased(Sampler.traceIdRatioBased(share)))
                .addSpanProcessor(BatchSpanProcessor.builder(exporter)
                        .setScheduleDelay(Duration.ofSeconds(1))
                        .build())
                .build();
    }
}
