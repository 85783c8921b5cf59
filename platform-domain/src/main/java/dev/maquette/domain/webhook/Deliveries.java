package dev.maquette.domain.webhook;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.request.Cursor;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Reads an endpoint's log, and sends to it by hand. */
@Service
public class Deliveries {
    static final String TEST = "webhook.test";

    private static final int MOST_RECOVERED = 1000;
    /** Each call makes us post to an address of the caller's choice, up to a thousand times. */
    private static final Budget RECOVERIES = new Budget("recoveries of webhooks", 20, Duration.ofHours(1));

    /** A stretch of the log. */
    @Schema(name = "WebhookDeliveryPage", description = "A stretch of an endpoint's deliveries, newest first.")
    public record Page(
            List<Delivery> deliveries,

            @Schema(description = "Pass it as `cursor` for older ones; null at the end.", example = "23") @Nullable
            String cursor) {}

    /** Which failures to send again. */
    @Schema(name = "WebhookRecovery", description = "Which failures to send again.")
    public record Recovery(
            @Schema(description = "The time of the earliest event.", example = "2026-01-15T10:00:00Z") @NotNull
            Instant since) {}

    /** What a recovery did. */
    @Schema(name = "WebhookRecovered", description = "What a recovery did.")
    public record Recovered(
            @Schema(
                    description = "How many events are on their way again. At 1,000, ask again for the rest.",
                    example = "3")
            int queued) {}

    private final Transactions transactions;
    private final EndpointTable endpoints;
    private final DeliveryTable deliveries;
    private final RateLimits limits;
    private final Audit audit;

    Deliveries(
            Transactions transactions,
            EndpointTable endpoints,
            DeliveryTable deliveries,
            RateLimits limits,
            Audit audit) {
        this.transactions = transactions;
        this.endpoints = endpoints;
        this.deliveries = deliveries;
        this.limits = limits;
        this.audit = audit;
    }

    public Page list(
            Caller caller, String webhookId, Delivery.@Nullable Status status, @Nullable String cursor, int limit) {
        return transactions.in(Webhooks.admit(caller), () -> {
            endpoints.get(webhookId, null);
            int most = new Paging(limit, 0).limit();
            return Cursor.page(
                    deliveries.newest(webhookId, status, Cursor.before(cursor), most + 1),
                    most,
                    Delivery::number,
                    Page::new);
        });
    }

    public Delivery get(Caller caller, String webhookId, String id) {
        return transactions.in(Webhooks.admit(caller), () -> find(webhookId, id));
    }

    /** Sends an event that means nothing, to a disabled endpoint too, so that it can be tried before it is enabled. */
    public Delivery test(Caller caller, String webhookId) {
        String workspaceId = Webhooks.admit(caller);
        return transactions.in(workspaceId, () -> {
            endpoints.lock(webhookId);
            audit.record(caller, "webhook.tested", webhookId);
            return deliveries.add(
                    webhookId, TEST, Json.object().put("id", webhookId).put("workspace_id", workspaceId));
        });
    }

    public Delivery redeliver(Caller caller, String webhookId, String id) {
        return transactions.in(Webhooks.admit(caller), () -> {
            requireEnabled(webhookId);
            audit.record(
                    caller,
                    "webhook.redelivered",
                    webhookId,
                    find(webhookId, id).eventId());
            return deliveries.repeat(id);
        });
    }

    public Recovered recover(Caller caller, String webhookId, Recovery recovery) {
        String workspaceId = Webhooks.admit(caller);
        Inputs.check(recovery);
        Instant since = Inputs.storable("since", recovery.since());
        limits.spend(RECOVERIES, workspaceId, 1);
        return transactions.in(workspaceId, () -> {
            requireEnabled(webhookId);
            int queued = deliveries.repeatFailed(webhookId, since, MOST_RECOVERED);
            audit.record(caller, "webhook.recovered", webhookId, queued + " events");
            return new Recovered(queued);
        });
    }

    private Delivery find(String webhookId, String id) {
        return deliveries
                .find(id)
                .filter(delivery -> delivery.webhookId().equals(webhookId))
                .orElseThrow(() -> Refusal.notFound("delivery"));
    }

    private void requireEnabled(String webhookId) {
        if (!endpoints.lock(webhookId).enabled()) {
            throw new Refusal(ErrorCode.CONFLICT, "This webhook is disabled. Enable it first.");
        }
    }
}
