package dev.maquette.storage.monitoring;

import dev.maquette.domain.job.Lane;
import dev.maquette.domain.monitoring.Metrics;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The whole instance's queue, read at each scrape. While it cannot be read its gauges are absent, rather than zero. */
final class QueueGauges {
    private static final Logger LOG = LoggerFactory.getLogger(QueueGauges.class);

    /** A scrape must succeed while Postgres is away, as that is when it is needed. */
    private static final int PATIENCE_SECONDS = 2;

    record Load(Lane lane, long open, long waiting, double oldestSeconds) {}

    private final JdbcClient jdbc;
    private final Clock clock;
    private final MultiGauge open;
    private final MultiGauge waiting;
    private final MultiGauge oldest;
    private @Nullable FutureTask<List<Load>> reading;
    private volatile boolean answered;

    QueueGauges(MeterRegistry registry, JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
        open = gauge(registry, "open.jobs", "Jobs that are queued or running.");
        waiting = gauge(registry, "waiting.jobs", "Jobs that are queued.");
        oldest = gauge(registry, "oldest.wait.seconds", "How long the oldest queued job has waited.");
        Gauge.builder("maquette.database.up", () -> answered ? 1 : 0)
                .description("Whether Postgres answered this scrape in time.")
                .register(registry);
    }

    private static MultiGauge gauge(MeterRegistry registry, String name, String help) {
        return MultiGauge.builder("maquette.queue." + name).description(help).register(registry);
    }

    void refresh() {
        List<Load> lanes = read();
        answered = !lanes.isEmpty();
        show(open, lanes, Load::open);
        show(waiting, lanes, Load::waiting);
        show(oldest, lanes, Load::oldestSeconds);
    }

    private static void show(MultiGauge gauge, List<Load> lanes, ToDoubleFunction<Load> value) {
        gauge.register(
                lanes.stream()
                        .<MultiGauge.Row<?>>map(load -> MultiGauge.Row.of(
                                Tags.of("lane", Metrics.label(load.lane())), value.applyAsDouble(load)))
                        .toList(),
                true);
    }

    /** A query that is still under way is waited for again, so that scrapes of a slow database do not pile up. */
    private List<Load> read() {
        if (reading == null || reading.isDone()) {
            reading = new FutureTask<>(this::query);
            Thread.startVirtualThread(reading);
        }
        try {
            return reading.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            LOG.debug("The queue could not be read for a scrape", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return List.of();
    }

    private List<Load> query() {
        List<Load> busy = jdbc.sql("select * from queue_load(?)")
                .param(Timestamp.from(clock.instant()))
                .query((row, number) -> new Load(
                        Lane.valueOf(row.getString("lane")),
                        row.getLong("open"),
                        row.getLong("waiting"),
                        row.getDouble("oldest_seconds")))
                .list();
        return Arrays.stream(Lane.values())
                .map(lane -> busy.stream()
                        .filter(load -> load.lane() == lane)
                        .findFirst()
                        .orElseGet(() -> new Load(lane, 0, 0, 0)))
                .toList();
    }
}
