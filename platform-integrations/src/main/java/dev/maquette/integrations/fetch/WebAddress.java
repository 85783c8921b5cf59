package dev.maquette.integrations.fetch;

import dev.maquette.domain.fetch.FetchException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.apache.hc.client5.http.utils.URIUtils;
import org.jspecify.annotations.Nullable;

/** Reads URLs as people paste them and servers send them: with spaces and letters that were never escaped. */
final class WebAddress {

    private static final Pattern UNESCAPED = Pattern.compile("[^!-~]+|[\"<>\\\\^`{|}]|%(?![0-9a-fA-F]{2})");

    private WebAddress() {}

    /** Resolves {@code text} against the URL that redirected to it, and refuses all but plain http and https. */
    static URI parse(@Nullable URI base, String text) {
        String escaped = UNESCAPED
                .matcher(text.strip())
                .replaceAll(found -> HexFormat.of()
                        .withPrefix("%")
                        .withUpperCase()
                        .formatHex(found.group().getBytes(StandardCharsets.UTF_8)));
        try {
            URI url = base == null ? new URI(escaped) : URIUtils.resolve(base, new URI(escaped));
            if (url.getHost() != null
                    && url.getRawUserInfo() == null
                    && url.getPort() <= 0xffff
                    && String.valueOf(url.getScheme()).matches("(?i)https?")) {
                return url;
            }
        } catch (URISyntaxException e) {
            throw new FetchException((base == null ? "is not a URL" : "redirects to something that is not a URL") + " ("
                    + e.getReason() + ")");
        }
        throw new FetchException(
                (base == null ? "must be" : "must redirect to") + " an http or https URL with a host and no password");
    }
}
