package dev.maquette.api.idempotency;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.util.ContentCachingResponseWrapper;
import tools.jackson.databind.json.JsonMapper;

/** An answer as it is stored for repeats. */
record KeptAnswer(int status, Map<String, String> headers, byte[] body) {
    private static final JsonMapper JSON = JsonMapper.builder().build();
    private static final List<String> HEADERS = List.of(HttpHeaders.LOCATION, HttpHeaders.ETAG, HttpHeaders.SET_COOKIE);

    static KeptAnswer of(ContentCachingResponseWrapper response) {
        Map<String, String> headers = HEADERS.stream()
                .filter(response::containsHeader)
                .collect(Collectors.toMap(name -> name, response::getHeader));
        return new KeptAnswer(response.getStatus(), headers, response.getContentAsByteArray());
    }

    byte[] stored() {
        return JSON.writeValueAsBytes(this);
    }

    static void replay(byte[] stored, HttpServletResponse response) throws IOException {
        KeptAnswer answer = JSON.readValue(stored, KeptAnswer.class);
        response.setStatus(answer.status());
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        answer.headers().forEach(response::setHeader);
        response.setHeader("Idempotent-Replayed", "true");
        response.getOutputStream().write(answer.body());
    }
}
