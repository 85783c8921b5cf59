package dev.maquette.api.oauth;

import dev.maquette.api.error.ErrorBody;
import dev.maquette.api.error.Failures;
import dev.maquette.domain.oauth.OAuthFault;
import dev.maquette.domain.request.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import tools.jackson.databind.json.JsonMapper;

/** Words a failure as OAuth does (RFC 6749, section 5.2), or as a page where a person is looking. */
final class OAuthErrors {
    private OAuthErrors() {}

    static void write(RuntimeException failure, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        boolean page = AuthorizationEndpoint.serves(request);
        if (failure instanceof OAuthFault fault) {
            boolean unknown = !page && fault.code() == OAuthFault.Code.INVALID_CLIENT;
            if (unknown && request.getHeader(HttpHeaders.AUTHORIZATION) != null) {
                response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Basic realm=\"maquette\"");
            }
            send(response, page, unknown ? 401 : 400, fault.code().toString(), fault.getMessage());
            return;
        }
        Refusal refusal = Failures.explain(failure, request);
        ErrorBody.retryAfter(refusal, response);
        String code = switch (refusal.code()) {
            case RATE_LIMITED, UNAVAILABLE -> "temporarily_unavailable";
            case INTERNAL_ERROR -> "server_error";
            default -> "invalid_request";
        };
        send(response, page, refusal.code().status(), code, refusal.getMessage());
    }

    private static void send(HttpServletResponse response, boolean page, int status, String code, String description)
            throws IOException {
        response.resetBuffer();
        if (page) {
            OAuthPages.error(code, description, null).send(response, status);
            return;
        }
        response.setStatus(status);
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        response.getOutputStream()
                .write(JsonMapper.shared()
                        .writeValueAsBytes(new TreeMap<>(
                                Map.of("error", code, "error_description", OAuthFault.printable(description)))));
    }
}
