package dev.maquette.api.webhook;

import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.webhook.Deliveries;
import dev.maquette.domain.webhook.Delivery;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** What was posted to an endpoint, and posting to it by hand. */
@RestController
@RequestMapping("/api/webhooks/{id}")
@Tag(name = WebhookController.TAG)
class DeliveryController {
    private static final String DELIVERY = "The delivery's id.";
    private static final String EXAMPLE = "dlvr_Zk3v9QxT1bLw";

    private final Deliveries deliveries;

    DeliveryController(Deliveries deliveries) {
        this.deliveries = deliveries;
    }

    @PostMapping("/test")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Access(cookieOnly = true)
    @Operation(
            operationId = "testWebhook",
            summary = "Send a test event",
            description =
                    "Posts a `webhook.test` event once, to a disabled endpoint too. Read the delivery for the outcome.")
    Delivery test(Caller caller, @WebhookId @PathVariable String id) {
        return deliveries.test(caller, id);
    }

    @GetMapping("/deliveries")
    @Access(cookieOnly = true)
    @Operation(
            operationId = "listWebhookDeliveries",
            summary = "Read the delivery log",
            description = "Lists the last 30 days' deliveries with what each attempt met, newest first.")
    Deliveries.Page list(
            Caller caller,
            @WebhookId @PathVariable String id,
            @Parameter(
                            description = "Only those that stand here.",
                            schema = @Schema(implementation = Delivery.Status.class))
                    @RequestParam(required = false)
                    @Nullable
                    String status,
            @Parameter(description = "The `cursor` of the page before.") @RequestParam(required = false) @Nullable
                    String cursor,
            @Parameter(description = "How many to give, at most 100.") @RequestParam(defaultValue = "20") int limit) {
        return deliveries.list(caller, id, Inputs.choice("status", Delivery.Status.class, status), cursor, limit);
    }

    @GetMapping("/deliveries/{delivery_id}")
    @Access(cookieOnly = true)
    @Operation(
            operationId = "getWebhookDelivery",
            summary = "Read a delivery",
            description = "Gives its payload, and what each attempt met.")
    Delivery get(
            Caller caller,
            @WebhookId @PathVariable String id,
            @Parameter(description = DELIVERY, example = EXAMPLE) @PathVariable("delivery_id") String deliveryId) {
        return deliveries.get(caller, id, deliveryId);
    }

    @PostMapping("/deliveries/{delivery_id}/redeliver")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Access(cookieOnly = true)
    @Operation(
            operationId = "redeliverWebhook",
            summary = "Send an event again",
            description = "Makes a new delivery of the same payload, under the same `webhook-id`.")
    Delivery redeliver(
            Caller caller,
            @WebhookId @PathVariable String id,
            @Parameter(description = DELIVERY, example = EXAMPLE) @PathVariable("delivery_id") String deliveryId) {
        return deliveries.redeliver(caller, id, deliveryId);
    }

    @PostMapping("/recover")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Access(cookieOnly = true)
    @Operation(
            operationId = "recoverWebhook",
            summary = "Send again all that failed",
            description = "After an outage: repeats each event since a time whose deliveries have all failed.")
    Deliveries.Recovered recover(
            Caller caller, @WebhookId @PathVariable String id, @RequestBody Deliveries.Recovery recovery) {
        return deliveries.recover(caller, id, recovery);
    }
}
