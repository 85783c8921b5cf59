package dev.maquette.api.dashboard;

import dev.maquette.api.security.SessionCookie;
import dev.maquette.api.site.Html;
import dev.maquette.api.web.Bundles;
import io.swagger.v3.oas.annotations.Hidden;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/** Answers each of the dashboard's addresses with one page. Its script draws the rest, from the public API. */
@Hidden
@RestController
class DashboardPages {
    /** The 3D view decodes in WebAssembly and in workers, and reads a model's own pictures from blobs. */
    private static final String POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval';"
            + " img-src 'self' blob: data:; media-src 'self' blob:; connect-src 'self' blob: data:;"
            + " worker-src 'self' blob:; object-src 'none'; base-uri 'none'; form-action 'self';"
            + " frame-ancestors 'none'";

    private final Html head;

    DashboardPages(Bundles bundles) {
        Bundles.Bundle bundle = bundles.entry("dashboard");
        this.head = Html.join(Stream.of(
                        tags("<link rel=\"stylesheet\" href=\"{{path}}\" />", bundle.styles()),
                        tags("<link rel=\"modulepreload\" href=\"{{path}}\" />", bundle.imports()),
                        tags("<script type=\"module\" src=\"{{path}}\"></script>", List.of(bundle.script())))
                .flatMap(tags -> tags));
    }

    @GetMapping({"/", "/app", "/login", "/register", "/discover", "/gallery/**", "/dashboard/**"})
    ResponseEntity<String> page(@RequestHeader(name = HttpHeaders.COOKIE, defaultValue = "") String cookies) {
        String session = cookies.contains(SessionCookie.NAME) ? "likely" : "none";
        return ResponseEntity.ok()
                .header(HttpHeaders.CONTENT_TYPE, "text/html;charset=UTF-8")
                .cacheControl(CacheControl.noStore())
                .header("Content-Security-Policy", POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Referrer-Policy", "strict-origin")
                .body(Html.file("dashboard.html")
                        .fill(Map.of("head", head, "session", session))
                        .markup());
    }

    private static Stream<Html> tags(String template, List<String> paths) {
        return paths.stream().map(path -> new Html(template).fill(Map.of("path", path)));
    }
}
