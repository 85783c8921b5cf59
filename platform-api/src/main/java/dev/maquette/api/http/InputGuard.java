package dev.maquette.api.http;

import dev.maquette.api.error.Failures;
import dev.maquette.api.openapi.Access;
import dev.maquette.api.security.CallerAuthentication;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.plan.Plans;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.upload.FileLimit;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.multipart.MultipartRequest;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.util.WebUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.json.JsonMapper;

/** Refuses, before a byte of it is stored, an upload that could not be accepted; and text that Postgres cannot hold. */
public final class InputGuard implements HandlerInterceptor {
    private static final JsonMapper JSON = JsonMapper.builder().build();

    private final Plans plans;

    InputGuard(Plans plans) {
        this.plans = plans;
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (!(handler instanceof HandlerMethod route)) {
            return true;
        }
        Caller caller = CallerAuthentication.current();
        Access access = route.getMethodAnnotation(Access.class);
        if (access != null && !access.anonymous()) {
            caller.requireCredential();
        }
        if (BoundedBody.isUpload(request)) {
            admitUpload(request, route, caller);
        } else {
            checkBody(request);
        }
        request.getParameterMap()
                .forEach((name, values) -> Arrays.stream(values).forEach(value -> Inputs.checkText(name, value)));
        return true;
    }

    private void admitUpload(HttpServletRequest request, HandlerMethod route, Caller caller) {
        RequestMapping mapping = route.getMethodAnnotation(RequestMapping.class);
        boolean takesFiles =
                (mapping != null && List.of(mapping.consumes()).contains(MediaType.MULTIPART_FORM_DATA_VALUE))
                        || Arrays.stream(route.getMethodParameters())
                                .anyMatch(it -> it.getParameterType() == MultipartFile.class);
        if (!takesFiles) {
            throw Failures.ofStatus(415);
        }
        Optional.ofNullable(route.getMethodAnnotation(Access.class))
                .ifPresent(access -> Arrays.stream(access.value()).forEach(caller::require));
        FileLimit limit = new FileLimit(plans.of(caller.requireSeat().workspaceId()));
        // The slack is for the other fields; the use case measures the file itself.
        limit.check(request.getContentLengthLong() - BoundedBody.LARGEST);
        ChunkedBodyCap.set(request, limit.bytes() + BoundedBody.LARGEST, limit.exceeded());
        MultipartRequest parts = WebUtils.getNativeRequest(request, MultipartRequest.class);
        if (parts != null) {
            parts.getFileMap()
                    .forEach((name, file) -> Inputs.checkText(name, String.valueOf(file.getOriginalFilename())));
        }
    }

    private static void checkBody(HttpServletRequest request) {
        byte[] body = BoundedBody.of(request);
        if (body.length == 0) {
            return;
        }
        if (!String.valueOf(request.getContentType()).toLowerCase(Locale.ROOT).contains("json")) {
            // Plain `curl -d` says that it sends a form; Spring would rebuild the body from its "fields".
            if (String.valueOf(request.getContentType()).contains("urlencoded")) {
                throw Failures.ofStatus(415);
            }
            return;
        }
        try (JsonParser parser = JSON.createParser(body)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if ((token == JsonToken.VALUE_STRING || token == JsonToken.PROPERTY_NAME)
                        && !Inputs.isStorable(parser.getString())) {
                    String pointer = parser.streamReadContext().pathAsPointer().toString();
                    throw Inputs.unstorable(pointer.replaceAll("/(\\d+)", "[$1]")
                            .replaceFirst("^/", "")
                            .replace('/', '.'));
                }
            }
        } catch (JacksonException malformed) {
            // Reading the body for the controller fails at the same place, and reports it.
            return;
        }
    }
}
