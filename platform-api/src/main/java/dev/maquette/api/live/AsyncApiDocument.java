package dev.maquette.api.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.settings.Site;
import io.swagger.v3.oas.annotations.Hidden;
import java.io.IOException;
import java.net.URI;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Serves the description of the sockets, with this instance as its server. */
@Hidden
@RestController
class AsyncApiDocument {
    private final Site site;

    AsyncApiDocument(Site site) {
        this.site = site;
    }

    @GetMapping("/asyncapi.yaml")
    ResponseEntity<byte[]> document() throws IOException {
        String text = new ClassPathResource("asyncapi.yaml", AsyncApiDocument.class)
                .getContentAsString(UTF_8)
                .replace(
                        "host: localhost:8080\n",
                        "host: \"" + URI.create(site.publicUrl()).getRawAuthority() + "\"\n")
                .replace("protocol: ws\n", site.secure() ? "protocol: wss\n" : "protocol: ws\n");
        return ResponseEntity.ok()
                .header(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, "*")
                .contentType(MediaType.APPLICATION_YAML)
                .body(text.getBytes(UTF_8));
    }
}
