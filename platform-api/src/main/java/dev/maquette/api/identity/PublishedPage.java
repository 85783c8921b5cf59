package dev.maquette.api.identity;

import dev.maquette.api.site.Html;
import dev.maquette.domain.identity.PublishedFiles;
import dev.maquette.domain.settings.Site;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** A registration file's web endpoint. It cannot be the token's page, as the file is written before there is a token. */
@Hidden
@RestController
class PublishedPage {
    private static final PublishedFiles.Page MISSING = new PublishedFiles.Page(
            "No such agent", "It was never published here, or it has been deleted.", null, null);

    private final PublishedFiles files;
    private final Site site;

    PublishedPage(PublishedFiles files, Site site) {
        this.files = files;
        this.site = site;
    }

    @GetMapping("/a/{id:agnt_[\\w-]{12}}")
    void page(@PathVariable String id, HttpServletResponse response) throws IOException {
        PublishedFiles.Page page = files.page(id).orElse(MISSING);
        if (page.tokenPath() != null) {
            response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
            response.sendRedirect(site.url(page.tokenPath()));
            return;
        }
        boolean found = !page.equals(MISSING);
        Html.file("published.html")
                .fill(Map.of(
                        "name", page.name(),
                        "description", page.description(),
                        "picture", Objects.requireNonNullElse(page.picturePath(), "/static/icon.svg"),
                        "size", page.picturePath() == null ? 64 : 240,
                        "note", found ? "No token on a chain is confirmed as this agent's." : ""))
                .inLayout(page.name())
                .send(response, found ? HttpServletResponse.SC_OK : HttpServletResponse.SC_NOT_FOUND);
    }
}
