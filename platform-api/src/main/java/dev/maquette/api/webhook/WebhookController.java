package dev.maquette.api.webhook;

import dev.maquette.api.http.Ok;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.webhook.Webhook;
import dev.maquette.domain.webhook.WebhookInput;
import dev.maquette.domain.webhook.Webhooks;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** A workspace's webhook endpoints. */
@RestController
@RequestMapping("/api/webhooks")
@Tag(
        name = WebhookController.TAG,
        description = "Events posted to your servers, signed as Standard Webhooks specifies. For admins.")
class WebhookController {
    static final String TAG = "Webhooks";

    private final Webhooks webhooks;

    WebhookController(Webhooks webhooks) {
        this.webhooks = webhooks;
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Access(cookieOnly = true, refusals = ErrorCode.PLAN_LIMIT)
    @Operation(
            operationId = "createWebhook",
            summary = "Make a webhook",
            description = "Adds an endpoint, and gives its secret once.")
    Webhook create(Caller caller, @RequestBody WebhookInput webhook) {
        return webhooks.create(caller, webhook);
    }

    @GetMapping
    @Access(cookieOnly = true)
    @Operation(
            operationId = "listWebhooks",
            summary = "List webhooks",
            description = "Lists the endpoints, without their secrets.")
    Webhooks.WebhookList list(Caller caller, Paging paging) {
        return webhooks.list(caller, paging);
    }

    @GetMapping("/{id}")
    @Access(cookieOnly = true)
    @Operation(
            operationId = "getWebhook",
            summary = "Read a webhook",
            description = "Gives one endpoint, without its secret.")
    Webhook get(Caller caller, @WebhookId @PathVariable String id) {
        return webhooks.get(caller, id);
    }

    @PatchMapping("/{id}")
    @Access(cookieOnly = true, refusals = ErrorCode.CONFLICT)
    @Operation(
            operationId = "updateWebhook",
            summary = "Change, disable or enable a webhook",
            description = "Changes the fields that are given. Pending deliveries go to the new URL.")
    Webhook change(
            Caller caller,
            @WebhookId @PathVariable String id,
            @RequestBody WebhookInput change,
            Precondition precondition) {
        return webhooks.change(caller, id, change, precondition);
    }

    @PostMapping("/{id}/secret")
    @Access(cookieOnly = true)
    @Operation(
            operationId = "rotateWebhookSecret",
            summary = "Replace a webhook's secret",
            description = "Gives the new secret once. Events carry both signatures until the overlap ends.")
    Webhook rotate(
            Caller caller,
            @WebhookId @PathVariable String id,
            @RequestBody(required = false) Webhooks.@Nullable Rotation rotation) {
        return webhooks.rotate(caller, id, rotation);
    }

    @DeleteMapping("/{id}")
    @Access(cookieOnly = true)
    @Operation(
            operationId = "deleteWebhook",
            summary = "Delete a webhook",
            description = "Its log and its pending deliveries go with it.")
    Ok delete(Caller caller, @WebhookId @PathVariable String id, Precondition precondition) {
        webhooks.delete(caller, id, precondition);
        return Ok.OK;
    }
}
