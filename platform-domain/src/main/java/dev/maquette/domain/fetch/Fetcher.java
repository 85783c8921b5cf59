package dev.maquette.domain.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.blob.Content;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fetches from the open internet only. No transaction may be open across a call. */
public interface Fetcher {

    /**
     * Streams the body of a GET to {@code reader}.
     *
     * @param timeLimit for the whole exchange, redirects and body included
     * @throws FetchException when the URL is refused, or the server fails, is too slow or sends over {@code maxBytes}
     */
    <T> T get(String url, long maxBytes, Duration timeLimit, BodyReader<T> reader);

    /**
     * Makes one exchange, whatever its status, and follows no redirect. Interrupting a virtual thread ends it.
     *
     * @throws FetchException as {@link #get} does
     */
    <T> T send(Request request, long maxBytes, Duration timeLimit, ReplyReader<T> reader);

    /**
     * A POST, or with no body a GET.
     *
     * @param operatorsOwn whether the URL comes from a setting, and so may lead to a private address
     */
    record Request(
            String url,
            Map<String, String> headers,
            @Nullable Content body,
            String contentType,
            boolean operatorsOwn) {

        public Request(String url, Map<String, String> headers, @Nullable String json, boolean operatorsOwn) {
            this(
                    url,
                    headers,
                    json == null ? null : Content.of(json.getBytes(UTF_8)),
                    "application/json",
                    operatorsOwn);
        }
    }

    /** An answer, whose headers have lower-case names. */
    record Reply(int status, Map<String, String> headers, InputStream body) {}

    /** Consumes an answer. */
    interface ReplyReader<T> {
        T read(Reply reply) throws IOException;
    }

    /** Consumes a body. */
    interface BodyReader<T> {
        T read(InputStream body) throws IOException;
    }
}
