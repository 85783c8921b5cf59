package dev.maquette.domain.webhook;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.plan.Plans;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Makes, changes and deletes endpoints. One outlives the credential that made it, so it takes an admin, signed in. */
@Service
public class Webhooks {
    private static final int MOST = 20;
    private static final Duration OVERLAP = Duration.ofDays(1);

    /** One page of endpoints. */
    @Schema(description = "A page of the workspace's webhook endpoints, newest first.")
    public record WebhookList(List<Webhook> webhooks, long total, int limit, int offset) {}

    /** How a secret is replaced. */
    @Schema(name = "WebhookRotation", description = "How a secret is replaced.")
    public record Rotation(
            @Schema(
                    description =
                            "How long the old secret signs too: a day by default, at most a week, and 0 after a leak.",
                    example = "86400")
            @Min(0)
            @Max(604_800)
            @Nullable
            Integer overlapSeconds) {}

    private final Transactions transactions;
    private final EndpointTable endpoints;
    private final Plans plans;
    private final Audit audit;

    Webhooks(Transactions transactions, EndpointTable endpoints, Plans plans, Audit audit) {
        this.transactions = transactions;
        this.endpoints = endpoints;
        this.plans = plans;
        this.audit = audit;
    }

    public Webhook create(Caller caller, WebhookInput input) {
        String workspaceId = admit(caller);
        input.check();
        String url = Optional.ofNullable(input.url()).orElseThrow(() -> Refusal.invalid("url", "is required"));
        String id = Ids.next("hook");
        String secret = Signatures.newSecret();
        return transactions.in(workspaceId, () -> {
            plans.lock(workspaceId);
            if (endpoints.count() >= MOST) {
                throw new Refusal(ErrorCode.PLAN_LIMIT, "A workspace holds " + MOST + " webhooks. Delete one first.");
            }
            endpoints.insert(id, url, secret);
            apply(caller, "webhook.created", endpoints.lock(id), input);
            return endpoints.get(id, secret);
        });
    }

    public WebhookList list(Caller caller, Paging paging) {
        return transactions.in(
                admit(caller),
                () -> new WebhookList(endpoints.newest(paging), endpoints.count(), paging.limit(), paging.offset()));
    }

    public Webhook get(Caller caller, String id) {
        return transactions.in(admit(caller), () -> endpoints.get(id, null));
    }

    public Webhook change(Caller caller, String id, WebhookInput change, Precondition precondition) {
        return transactions.in(admit(caller), () -> {
            Webhook before = endpoints.lock(id);
            change.check();
            precondition.check(before.revision());
            apply(caller, "webhook.changed", before, change);
            return endpoints.get(id, null);
        });
    }

    public Webhook rotate(Caller caller, String id, @Nullable Rotation rotation) {
        String secret = Signatures.newSecret();
        return transactions.in(admit(caller), () -> {
            endpoints.lock(id);
            Duration overlap = OVERLAP;
            if (rotation != null && rotation.overlapSeconds() != null) {
                Inputs.check(rotation);
                overlap = Duration.ofSeconds(rotation.overlapSeconds());
            }
            endpoints.rotate(id, secret, overlap);
            audit.record(caller, "webhook.secret_replaced", id);
            return endpoints.get(id, secret);
        });
    }

    public void delete(Caller caller, String id, Precondition precondition) {
        transactions.run(admit(caller), () -> {
            precondition.check(endpoints.lock(id).revision());
            endpoints.delete(id);
            audit.record(caller, "webhook.deleted", id);
        });
    }

    static String admit(Caller caller) {
        caller.requireSession();
        return caller.requireSeat().requireAdmin("Webhooks");
    }

    private void apply(Caller caller, String action, Webhook before, WebhookInput change) {
        boolean enabled = Objects.requireNonNullElse(change.enabled(), before.enabled());
        if (enabled && endpoints.secrets(before.id()).isEmpty()) {
            throw new Refusal(
                    ErrorCode.CONFLICT,
                    "This webhook has lost its secret. Get a new one with POST /api/webhooks/{id}/secret first.");
        }
        endpoints.update(
                before,
                change,
                enabled ? null : Objects.requireNonNullElse(before.disabledReason(), "An admin switched it off."));
        // Only the host: many services put a secret in the path.
        String host = URI.create(Objects.requireNonNullElse(change.url(), before.url()))
                .getHost();
        audit.record(caller, action, before.id(), host + (enabled ? "" : ", disabled"));
    }
}
