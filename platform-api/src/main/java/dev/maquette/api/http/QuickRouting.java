package dev.maquette.api.http;

import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Method;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.webmvc.autoconfigure.WebMvcRegistrations;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** Spring tries every route in full on a path with an id in it. Here most are ruled out by how they start. */
@Component
class QuickRouting implements WebMvcRegistrations {
    @Override
    public RequestMappingHandlerMapping getRequestMappingHandlerMapping() {
        return new Mapping();
    }

    private static final class Mapping extends RequestMappingHandlerMapping {
        /** Filled before the first request. */
        private final IdentityHashMap<RequestMappingInfo, String> starts = new IdentityHashMap<>();

        @Override
        protected void registerHandlerMethod(Object handler, Method method, RequestMappingInfo route) {
            super.registerHandlerMethod(handler, method, route);
            if (route.getPatternValues().size() == 1) {
                starts.put(route, route.getPatternValues().iterator().next().replaceFirst("/?[{*?].*", ""));
            }
        }

        @Override
        protected @Nullable RequestMappingInfo getMatchingMapping(
                RequestMappingInfo route, HttpServletRequest request) {
            // The servlet's path is decoded, as the segments are that a pattern is matched against.
            return request.getServletPath().startsWith(starts.getOrDefault(route, ""))
                    ? super.getMatchingMapping(route, request)
                    : null;
        }
    }
}
