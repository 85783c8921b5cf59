package dev.maquette.api.error;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import tools.jackson.databind.json.JsonMapper;

/** The body of every 4xx and 5xx answer. */
@Schema(name = "Error", description = "Why a request failed.")
public record ErrorBody(
        @Schema(description = "What is wrong and how to mend it, for people.", example = "email is required.")
        String error,

        @Schema(
                description = "The reason, for programs. Later releases may add codes.",
                example = "INVALID_INPUT",
                type = "string",
                implementation = String.class)
        ErrorCode code,

        @Schema(description = "The faults of the input, one by one; empty for other errors.")
        List<Refusal.Detail> details) {

    private static final JsonMapper JSON = JsonMapper.builder().build();

    /** Answers with a refusal, in place of whatever the response held. */
    public static void write(Refusal refusal, HttpServletResponse response) throws IOException {
        response.resetBuffer();
        describe(refusal, response);
        byte[] body = json(refusal).getBytes(StandardCharsets.UTF_8);
        response.setContentLength(body.length);
        response.getOutputStream().write(body);
    }

    /** Sets the status and the headers, and takes back those of a download that failed before its first byte. */
    static void describe(Refusal refusal, HttpServletResponse response) {
        if (response.containsHeader(HttpHeaders.CONTENT_DISPOSITION)) {
            List.of(HttpHeaders.CONTENT_DISPOSITION, HttpHeaders.CONTENT_RANGE, HttpHeaders.ETAG)
                    .forEach(name -> response.setHeader(name, null));
        }
        response.setStatus(refusal.code().status());
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        retryAfter(refusal, response);
        if (refusal.code() == ErrorCode.UNAUTHORIZED) {
            response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer realm=\"maquette\"");
        }
    }

    /** Sets {@code Retry-After}, if the refusal names a wait. */
    public static void retryAfter(Refusal refusal, HttpServletResponse response) {
        waitSeconds(refusal).ifPresent(seconds -> response.setHeader(HttpHeaders.RETRY_AFTER, seconds.toString()));
    }

    /** Gives a refusal's wait in whole seconds, rounded up so that a client which obeys it is not early. */
    public static Optional<Long> waitSeconds(Refusal refusal) {
        return refusal.retryAfter().map(wait -> Math.max(1, Math.ceilDiv(wait.toMillis(), 1000)));
    }

    static String json(Refusal refusal) {
        return JSON.writeValueAsString(new ErrorBody(refusal.getMessage(), refusal.code(), refusal.details()));
    }
}
