package dev.maquette.domain.ipfs;

import dev.maquette.domain.blob.Content;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Sink;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The operator's IPFS services, of which there are none by default. No transaction may be open across a call. */
public interface Ipfs {
    /** A content id of either version, in any of the usual bases. */
    String CID = "[A-Za-z0-9]{32,200}";

    Pattern URI_FORM = Pattern.compile("(?i:ipfs://(?:ipfs/)?)(" + CID + ")(/[^?#]{0,1000})?(?:[?#].*)?");

    boolean canPin();

    boolean canRead();

    /**
     * Streams a file to the service, which keeps it, and gives its content id.
     *
     * @param name of letters, digits, dots, hyphens and underscores; it has no bearing on the id
     * @throws Refusal with {@code IPFS_FAILED}
     */
    String pin(String name, String contentType, Content content);

    /**
     * Streams a file.
     *
     * @param path from {@link #pathOf}
     * @throws FetchException whose message names no address of the operator's
     */
    void read(String path, long maxBytes, Duration timeLimit, Sink sink);

    /** Gives where a browser can load a path, if the operator has named a gateway. */
    Optional<String> gatewayUrl(String path);

    /** Gives the answer of an instance that cannot pin. */
    static Refusal absent() {
        return new Refusal(
                ErrorCode.IPFS_FAILED,
                "This instance has no IPFS service. Its operator can set MAQUETTE_IPFS_API_URL or"
                        + " MAQUETTE_PINATA_JWT.");
    }

    /** Gives the content id and percent-encoded path in a stranger's {@code ipfs://} URI. It cannot climb out of the id. */
    static Optional<String> pathOf(String uri) {
        Matcher parts = URI_FORM.matcher(uri);
        if (!parts.matches()) {
            return Optional.empty();
        }
        List<String> segments = new ArrayList<>(List.of(parts.group(1)));
        for (String given : Optional.ofNullable(parts.group(2)).orElse("").split("/", -1)) {
            String name;
            try {
                name = URLDecoder.decode(given.replace("+", "%2B"), StandardCharsets.UTF_8);
            } catch (IllegalArgumentException e) {
                return Optional.empty();
            }
            if (name.matches("(?s)\\.\\.?|.*[/\\\\\\p{Cntrl}].*")) {
                return Optional.empty();
            }
            if (!name.isEmpty()) {
                segments.add(URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20"));
            }
        }
        return Optional.of(String.join("/", segments));
    }
}
