package dev.maquette.api.brain;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.api.agent.AgentId;
import dev.maquette.api.error.ErrorBody;
import dev.maquette.api.error.Failures;
import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.proxy.Proxy;
import dev.maquette.domain.proxy.ProxyFailure;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** Anthropic's Messages API, at an agent's cost. */
@RestController
@Metered(Metered.Traffic.TALK)
@Tag(name = "Chat")
class ProxyController {
    static final String PATH = "/api/llm/anthropic";

    private final Proxy proxy;

    ProxyController(Proxy proxy) {
        this.proxy = proxy;
    }

    /** Documents what both routes have in common. */
    @Target(ElementType.METHOD)
    @Retention(RetentionPolicy.RUNTIME)
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {
                ErrorCode.EMBED_POLICY_DENIED,
                ErrorCode.AGENT_NOT_FOUND,
                ErrorCode.LLM_NOT_CONFIGURED,
                ErrorCode.QUOTA_EXCEEDED,
                ErrorCode.LLM_ERROR
            })
    @ApiResponse(
            responseCode = "200",
            description = "Anthropic's message, or with `stream` its events.",
            content = {
                @Content(mediaType = MediaType.APPLICATION_JSON_VALUE, schema = @Schema(type = "object")),
                @Content(mediaType = MediaType.TEXT_EVENT_STREAM_VALUE, schema = @Schema(type = "string"))
            })
    @interface Proxied {}

    @PostMapping(PATH)
    @Proxied
    @Operation(
            operationId = "proxyAnthropic",
            summary = "Call Anthropic at an agent's cost",
            description =
                    "Takes a request of the Messages API, under the agent's embed policy and monthly quota. It takes a visitor token too.")
    void byQuery(
            Caller caller,
            @AgentId @RequestParam String agent,
            @RequestBody JsonNode body,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        Optional<Failed> failed = forward(caller, agent, body, request, response);
        if (failed.isPresent()) {
            throw failed.get().refusal();
        }
    }

    @PostMapping(PATH + "/{id}/v1/messages")
    @Proxied
    @Operation(
            operationId = "proxyAnthropicSdk",
            summary = "Call Anthropic through its SDKs",
            description =
                    "The same under a base URL, with the key in `x-api-key`. Errors of the call itself have Anthropic's shape, plus our `code`.")
    void byBaseUrl(
            Caller caller,
            @AgentId @PathVariable String id,
            @RequestBody JsonNode body,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        Failed failed = forward(caller, id, body, request, response).orElse(null);
        if (failed != null) {
            ErrorBody.retryAfter(failed.refusal(), response);
            // By status alone, an SDK would retry a missing key and sleep until next month's quota.
            response.setHeader(
                    "x-should-retry", Boolean.toString(failed.refusal().isPassing()));
            write(failed.status(), failed.json(), response);
        }
    }

    /** Answers, or gives the failure while it can still be told by a status. */
    private Optional<Failed> forward(
            Caller caller, String agentId, JsonNode body, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        EventStream stream = new EventStream(response);
        try {
            if (body.path("stream").booleanValue(false)) {
                stream.watch();
            }
            Optional<JsonNode> message = proxy.forward(
                    caller,
                    agentId,
                    request.getHeader(HttpHeaders.ORIGIN),
                    new Proxy.Asked(body, request.getHeader("anthropic-version")),
                    stream.cancellation(),
                    event -> stream.send(event.name(), event.data()));
            if (message.isPresent()) {
                write(HttpStatus.OK.value(), message.get().toString(), response);
            }
            return Optional.empty();
        } catch (CancellationException left) {
            return Optional.empty();
        } catch (RuntimeException failure) {
            Failed failed = Failed.of(failure, request);
            return stream.endWith("error", failed.json()) ? Optional.empty() : Optional.of(failed);
        } finally {
            stream.close();
        }
    }

    private static void write(int status, String json, HttpServletResponse response) throws IOException {
        response.setStatus(status);
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        response.getOutputStream().write(json.getBytes(UTF_8));
    }

    private record Failed(int status, Refusal refusal) {
        static Failed of(RuntimeException failure, HttpServletRequest request) {
            if (failure instanceof ProxyFailure upstream) {
                return new Failed(upstream.status(), upstream.refusal());
            }
            Refusal refusal = Failures.explain(failure, request);
            return new Failed(refusal.code().status(), refusal);
        }

        String json() {
            String type = switch (status) {
                case 400, 409 -> "invalid_request_error";
                case 403 -> "permission_error";
                case 404 -> "not_found_error";
                case 413 -> "request_too_large";
                case 429 -> "rate_limit_error";
                case 529 -> "overloaded_error";
                default -> "api_error";
            };
            return Json.object()
                    .put("type", "error")
                    .set("error", Json.object().put("type", type).put("message", refusal.getMessage()))
                    .put("code", refusal.code().name())
                    .toString();
        }
    }
}
