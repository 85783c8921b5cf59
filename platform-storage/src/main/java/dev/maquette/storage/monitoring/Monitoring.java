package dev.maquette.storage.monitoring;

import com.zaxxer.hikari.HikariDataSource;
import dev.maquette.domain.monitoring.Metrics;
import dev.maquette.domain.monitoring.Tracing;
import dev.maquette.domain.settings.Settings;
import io.opentelemetry.api.trace.TracerProvider;
import java.time.Clock;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Chooses between the real exporters and doing nothing. */
@Configuration(proxyBeanMethods = false)
class Monitoring {
    @Bean
    @Nullable
    PrivatePort privatePort(Settings settings, Probes probes, HikariDataSource pool, JdbcClient jdbc, Clock clock) {
        return PrivatePort.address(settings)
                .map(address -> new PrivatePort(address, probes, new Exposition(pool, jdbc, clock)))
                .orElse(null);
    }

    @Bean
    Metrics metrics(Optional<PrivatePort> port) {
        return port.map(PrivatePort::metrics).orElseGet(() -> new Metrics(null));
    }

    /** The SDK's provider is closed with the context, which sends the last spans. */
    @Bean
    TracerProvider tracerProvider(Settings settings) {
        return Collector.from(settings)
                .map(collector -> SpanExport.to(collector, settings))
                .orElseGet(TracerProvider::noop);
    }

    @Bean
    Tracing tracing(TracerProvider provider) {
        return new Tracing(provider);
    }
}
