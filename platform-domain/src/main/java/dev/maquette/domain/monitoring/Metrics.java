package dev.maquette.domain.monitoring;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Everything that the product counts and times. Each label's values come from the code, never from a caller. */
public final class Metrics {
    private static final Duration[] BUCKETS = LongStream.of(
                    5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000, 120_000, 600_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    /** Where something that is costly to make may already be. */
    public enum Cache {
        RENDER,
        SPEECH,
        /** A worker's copies of models. */
        MODEL_FILE
    }

    /** A part of a job's time. The last three divide the engine's time for a render. */
    public enum Stage {
        WAIT,
        START,
        DOWNLOAD,
        ENGINE,
        STORE,
        LOAD,
        DRAW,
        ENCODE
    }

    /** How an attempt at a job, or a round of the crawler, ended. */
    public enum Outcome {
        DONE,
        /** The model or the request was at fault, or the job was cancelled. */
        DECLINED,
        /** The engine, a store or the worker was at fault. */
        ERROR,
        /** The worker was stopping, and handed the job back. */
        RETURNED
    }

    private final @Nullable MeterRegistry registry;

    /** Counts into a registry, or with none does nothing. */
    public Metrics(@Nullable MeterRegistry registry) {
        this.registry = registry;
    }

    public boolean enabled() {
        return registry != null;
    }

    /** Counts a request. {@code route} is a pattern of the server's own, and {@code method} a standard one. */
    public void request(String method, String route, int status, Duration took) {
        count("http.requests", "Requests answered.", 1, "method", method, "route", route, "status", "" + status);
        time("http.request.duration", "Time to the answer's last byte.", took, "method", method, "route", route);
    }

    public void cache(Cache cache, boolean hit) {
        count("cache.lookups", "Look-ups in a cache.", 1, "cache", label(cache), "result", hit ? "hit" : "miss");
    }

    public void tokens(Enum<?> provider, boolean operatorPays, long input, long output) {
        String payer = operatorPays ? "instance" : "workspace";
        String help = "Tokens sent to and made by language models.";
        count("llm.tokens", help, input, "provider", label(provider), "payer", payer, "direction", "input");
        count("llm.tokens", help, output, "provider", label(provider), "payer", payer, "direction", "output");
    }

    public void attempt(Enum<?> kind, Enum<?> lane, Outcome outcome) {
        String help = "Attempts at jobs.";
        count("job.attempts", help, 1, "kind", label(kind), "lane", label(lane), "outcome", label(outcome));
    }

    public void jobStage(Enum<?> kind, Enum<?> lane, Stage stage, Duration took) {
        String help = "Time in each stage of a job.";
        time("job.stage", help, took, "kind", label(kind), "lane", label(lane), "stage", label(stage));
    }

    public void renderStage(Enum<?> lane, Stage stage, Duration took) {
        time("render.stage", "The engine's time in each stage.", took, "lane", label(lane), "stage", label(stage));
    }

    /** Reports the number of a channel's open sockets, from now on. */
    public void openSockets(Enum<?> channel, Supplier<Number> open) {
        if (registry != null) {
            Gauge.builder("maquette.sockets.open", open)
                    .description("Open WebSockets.")
                    .tag("channel", label(channel))
                    .register(registry);
        }
    }

    public void socketClosed(Enum<?> channel, int code) {
        count("sockets.closed", "WebSockets that we closed.", 1, "channel", label(channel), "code", "" + code);
    }

    /** Counts a round of the crawler on a configured chain. */
    public void crawl(long chainId, Outcome outcome) {
        count("chain.crawls", "Rounds of the crawler.", 1, "chain", "" + chainId, "outcome", label(outcome));
    }

    /** Reports, from now on, the newest block of a chain that this worker has heard of, and how far it has indexed. */
    public void chainBlocks(long chainId, Supplier<Number> head, Supplier<Number> indexed) {
        if (registry != null) {
            Gauge.builder("maquette.chain.head.block", head)
                    .description("The newest block of a chain.")
                    .tag("chain", "" + chainId)
                    .register(registry);
            Gauge.builder("maquette.chain.indexed.block", indexed)
                    .description("The block up to which a chain is indexed.")
                    .tag("chain", "" + chainId)
                    .register(registry);
        }
    }

    /** Gives a constant as metrics, logs and traces spell it. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private void count(String name, String help, long amount, String... labels) {
        if (registry != null) {
            Counter.builder("maquette." + name)
                    .description(help)
                    .tags(labels)
                    .register(registry)
                    .increment((double) amount);
        }
    }

    private void time(String name, String help, Duration took, String... labels) {
        if (registry != null) {
            Timer.builder("maquette." + name)
                    .description(help)
                    .tags(labels)
                    .serviceLevelObjectives(BUCKETS)
                    .register(registry)
                    .record(took);
        }
    }
}
