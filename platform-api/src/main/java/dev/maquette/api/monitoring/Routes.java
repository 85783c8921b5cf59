package dev.maquette.api.monitoring;

import dev.maquette.domain.upload.PresignedUploads;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.http.server.PathContainer;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/** Names a request by a pattern of ours. Its own path may hold a token, and a stranger can make up any number. */
@Component
class Routes {
    private static final String NONE = "unmatched";

    /** Those that filters answer, and of which Spring MVC so knows nothing. */
    private static final List<String> OF_FILTERS = List.of(
            "/oauth/authorize",
            "/oauth/token",
            "/oauth/revoke",
            "/oauth/introspect",
            "/oauth/jwks",
            "/.well-known/oauth-authorization-server",
            "/{bucket}/" + PresignedUploads.KEY_PREFIX + "**");

    private final Supplier<List<PathPattern>> patterns;

    Routes(ObjectProvider<RequestMappingHandlerMapping> mappings) {
        patterns = SingletonSupplier.of(() -> Stream.concat(
                        OF_FILTERS.stream(),
                        mappings.stream()
                                .flatMap(mapping -> mapping.getHandlerMethods().keySet().stream())
                                .flatMap(route -> route.getPatternValues().stream()))
                .distinct()
                .map(PathPatternParser.defaultInstance::parse)
                .sorted()
                .toList());
    }

    /** Also finds the route of a request that was refused before it reached one, as for a bad key. */
    String of(HttpServletRequest request) {
        if (request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE) instanceof String matched) {
            return matched;
        }
        try {
            PathContainer path = PathContainer.parsePath(request.getRequestURI());
            return patterns.get().stream()
                    .filter(pattern -> pattern.matches(path))
                    .map(PathPattern::getPatternString)
                    .findFirst()
                    .orElse(NONE);
        } catch (IllegalArgumentException badlyEncoded) {
            return NONE;
        }
    }
}
