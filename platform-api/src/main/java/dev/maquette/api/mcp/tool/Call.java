package dev.maquette.api.mcp.tool;

import dev.maquette.api.error.Failures;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.job.Dispatcher;
import dev.maquette.domain.job.Job;
import dev.maquette.domain.job.JobStatus;
import dev.maquette.domain.job.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import tools.jackson.databind.JsonNode;

/** One call of a tool: who asks, how long they wait, and what the answer holds besides its structured result. */
public final class Call {
    private static final Duration PROGRESS_PAUSE = Duration.ofMillis(400);
    private static final Duration POLL_PAUSE = Duration.ofSeconds(1);

    private final Caller caller;
    private final JsonNode parameters;
    private final long deadlineNanos;
    private final Progress progress;
    private final Dispatcher dispatcher;
    private final List<Map<String, Object>> extras = new ArrayList<>();

    Call(Exchange exchange, JsonNode parameters, Wait wait, Progress progress, Dispatcher dispatcher) {
        this.caller = exchange.caller();
        this.parameters = parameters;
        this.deadlineNanos = exchange.startedNanos() + wait.patience().toNanos();
        this.progress = progress;
        this.dispatcher = dispatcher;
    }

    /** A part of a call's work: what it is called, and the share of the whole, from 0 to 1, that it spans. */
    public record Stage(String message, double from, double to) {}

    public Caller caller() {
        return caller;
    }

    /** Gives the arguments that belong to {@link Tool#parameters}, as an object. */
    public JsonNode parameters() {
        return parameters;
    }

    /** Gives a job that a use case has handed to this caller, once it has ended or the caller's wait is over. */
    public Job follow(String jobId, Stage stage) {
        return follow(dispatcher.await(caller.requireSeat().workspaceId(), jobId, Duration.ZERO), stage);
    }

    public Job follow(Job started, Stage stage) {
        String workspaceId = caller.requireSeat().workspaceId();
        Job job = started;
        while (!job.status().ended() && left().isPositive()) {
            progress.report(
                    stage.from() + (stage.to() - stage.from()) * job.progress(),
                    job.status() == JobStatus.QUEUED ? "Waiting for a worker" : stage.message());
            job = dispatcher.await(workspaceId, job.id(), progress.isHeard() ? atMost(PROGRESS_PAUSE) : left());
        }
        return job;
    }

    /** Waits for something that sends no notice of itself, until the caller's wait is over. */
    public void poll(BooleanSupplier happened, String message) {
        while (!happened.getAsBoolean() && left().isPositive()) {
            progress.report(0, message);
            try {
                Thread.sleep(atMost(POLL_PAUSE));
            } catch (InterruptedException stopping) {
                Thread.currentThread().interrupt();
                throw Failures.ofStatus(503);
            }
        }
    }

    /** Adds a picture to the answer. */
    public void show(byte[] image, String mediaType) {
        extras.add(Map.of("type", "image", "data", Base64.getEncoder().encodeToString(image), "mimeType", mediaType));
    }

    /** Adds a sentence for the model, such as what to call next. */
    public void say(String text) {
        extras.add(Map.of("type", "text", "text", text));
    }

    List<Map<String, Object>> extras() {
        return extras;
    }

    private Duration left() {
        return progress.isCancelled()
                ? Duration.ZERO
                : dispatcher.allowed(Duration.ofNanos(deadlineNanos - System.nanoTime()));
    }

    private Duration atMost(Duration pause) {
        return Collections.min(List.of(pause, left()));
    }
}
