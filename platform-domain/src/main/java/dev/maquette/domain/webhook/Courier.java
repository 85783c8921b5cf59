package dev.maquette.domain.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.mail.Mail;
import dev.maquette.domain.tenancy.Transactions;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** A worker's side of a delivery. An event is posted at least once: a worker may die between posting and logging. */
@Service
public class Courier {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(15);
    private static final int KEPT_BYTES = 1000;
    private static final int GONE = 410;

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final EndpointTable endpoints;
    private final DeliveryTable deliveries;
    private final Fetcher fetcher;
    private final Mail mail;
    private final Audit audit;
    private final Clock clock;

    Courier(
            Transactions transactions,
            JdbcClient jdbc,
            EndpointTable endpoints,
            DeliveryTable deliveries,
            Fetcher fetcher,
            Mail mail,
            Audit audit,
            Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.endpoints = endpoints;
        this.deliveries = deliveries;
        this.fetcher = fetcher;
        this.mail = mail;
        this.audit = audit;
        this.clock = clock;
    }

    private record Errand(Delivery delivery, Webhook endpoint, List<String> secrets) {}

    private record Result(
            Delivery.Outcome outcome, @Nullable String retryAfter) {}

    /** What comes of an attempt: a wait before the next, or a notice that the endpoint was disabled, or neither. */
    private record Sequel(
            @Nullable Duration pause, @Nullable String disabledReason) {}

    /** Makes one attempt, and gives the wait before the next, or nothing when the delivery has ended. */
    public Optional<Duration> deliver(String workspaceId, String deliveryId) {
        Errand errand = transactions.in(workspaceId, () -> prepare(deliveryId)).orElse(null);
        if (errand == null) {
            return Optional.empty();
        }
        Result result = post(errand);
        if (Thread.currentThread().isInterrupted()) {
            // The worker is stopping, which is not the receiver's failure.
            return Optional.of(Duration.ZERO);
        }
        Sequel sequel = transactions.in(workspaceId, () -> settle(errand.delivery(), result));
        if (sequel.disabledReason() != null && mail.available()) {
            tellAdmins(workspaceId, errand.endpoint(), sequel.disabledReason());
        }
        return Optional.ofNullable(sequel.pause());
    }

    private Optional<Errand> prepare(String deliveryId) {
        return deliveries
                .find(deliveryId)
                .filter(delivery -> delivery.status() == Delivery.Status.PENDING)
                .flatMap(delivery -> endpoints
                        .find(delivery.webhookId())
                        .map(endpoint -> new Errand(delivery, endpoint, endpoints.secrets(endpoint.id()))))
                .filter(errand -> {
                    Optional<String> obstacle = obstacle(errand);
                    obstacle.ifPresent(error -> deliveries.log(
                            errand.delivery(),
                            new Delivery.Outcome(clock.instant(), 0, null, null, error),
                            Delivery.Status.FAILED,
                            null));
                    return obstacle.isEmpty();
                });
    }

    private Optional<String> obstacle(Errand errand) {
        if (errand.secrets().isEmpty()) {
            return Optional.of("Not sent: the webhook has lost its secret.");
        }
        if (!errand.endpoint().enabled() && !isTest(errand.delivery())) {
            return Optional.of("Not sent: the webhook is disabled.");
        }
        return jdbc.sql("select 'Not sent: the workspace is suspended.' from workspace where suspended_at is not null")
                .query(String.class)
                .optional();
    }

    private Result post(Errand errand) {
        Instant began = clock.instant();
        Delivery delivery = errand.delivery();
        Fetcher.Request request = Signatures.post(
                errand.endpoint().url(),
                delivery.eventId(),
                began,
                delivery.payload().toString(),
                errand.secrets());
        try {
            // Only the start of an answer is read, so a long one is no failure.
            return fetcher.send(
                    request,
                    Long.MAX_VALUE,
                    TIME_LIMIT,
                    reply -> new Result(
                            new Delivery.Outcome(
                                    began, millisSince(began), reply.status(), excerpt(reply.body()), null),
                            reply.headers().get("retry-after")));
        } catch (FetchException e) {
            return new Result(
                    new Delivery.Outcome(began, millisSince(began), null, null, "The URL " + e.getMessage() + "."),
                    null);
        }
    }

    private Sequel settle(Delivery delivery, Result result) {
        // Locked before the delivery, in the order of one who deletes it.
        if (endpoints.tryLock(delivery.webhookId()).isEmpty()) {
            return new Sequel(null, null);
        }
        int status = Objects.requireNonNullElse(result.outcome().responseStatus(), 0);
        boolean succeeded = status / 100 == 2;
        Instant now = clock.instant();
        Optional<Duration> pause = succeeded || status == GONE || isTest(delivery)
                ? Optional.empty()
                : Backoff.after(delivery.attempts().size() + 1, result.retryAfter(), now);
        Delivery.Status reached = succeeded
                ? Delivery.Status.SUCCEEDED
                : pause.isPresent() ? Delivery.Status.PENDING : Delivery.Status.FAILED;
        if (!deliveries.log(
                delivery, result.outcome(), reached, pause.map(now::plus).orElse(null))) {
            // Another worker took it over. Should the queue still be ours, the row decides at the next look.
            return new Sequel(TIME_LIMIT, null);
        }
        if (reached == Delivery.Status.FAILED
                && !isTest(delivery)
                && (status == GONE || !deliveries.anyLaterSucceeded(delivery))) {
            String reason = status == GONE ? "It answered 410 Gone." : "It has accepted no event for three days.";
            if (endpoints.disable(delivery.webhookId(), reason)) {
                audit.recordAutomatic("webhook.disabled", delivery.webhookId(), reason);
                return new Sequel(null, reason);
            }
        }
        return new Sequel(pause.orElse(null), null);
    }

    private void tellAdmins(String workspaceId, Webhook endpoint, String reason) {
        String text = "The webhook " + endpoint.id() + " of the workspace " + workspaceId + ", which posts to "
                + URI.create(endpoint.url()).getHost() + ", is disabled. " + reason
                + "\n\nMend the receiver and enable the webhook again. What failed can then be sent again.\n";
        transactions
                .in(
                        workspaceId,
                        () -> jdbc.sql("select email from workspace_member where role in ('OWNER', 'ADMIN') and email"
                                        + " is not null")
                                .query((row, number) -> row.getString(1))
                                .list())
                .forEach(address -> mail.send(address, "A Maquette webhook was disabled", text));
    }

    private long millisSince(Instant began) {
        return Duration.between(began, clock.instant()).toMillis();
    }

    private static boolean isTest(Delivery delivery) {
        return delivery.type().equals(Deliveries.TEST);
    }

    /** The status alone decides, so a body that breaks off is only missing from the log. */
    private static String excerpt(InputStream body) {
        try {
            return new String(body.readNBytes(KEPT_BYTES), UTF_8).replace('\0', ' ');
        } catch (IOException e) {
            return "";
        }
    }
}
