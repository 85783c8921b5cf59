package dev.maquette.integrations.ipfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.fetch.Sink;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;

/** Kubo's RPC API. A name and password in its URL are sent as basic authentication. */
final class Kubo {
    private final String api;
    private final Map<String, String> headers;
    private final Fetcher fetcher;

    Kubo(URI url, Fetcher fetcher) {
        String authority = url.getAuthority();
        int at = authority.lastIndexOf('@');
        api = url.getScheme() + "://" + authority.substring(at + 1)
                + url.getRawPath().replaceFirst("(/api/v0)?/*$", "") + "/api/v0";
        headers = at < 0
                ? Map.of()
                : Map.of(
                        "Authorization",
                        "Basic "
                                + Base64.getEncoder()
                                        .encodeToString(
                                                authority.substring(0, at).getBytes(UTF_8)));
        this.fetcher = fetcher;
    }

    String pin(Upload upload) {
        return upload.send(fetcher, api + "/add?cid-version=1&pin=true&progress=false", headers, Map.of(), "/Hash");
    }

    long read(String path, long maxBytes, Duration timeLimit, Sink sink) {
        // With these the node, too, stops looking and fetching.
        String url = api + "/cat?arg=/ipfs/" + path + "&progress=false&length=" + (maxBytes + 1) + "&timeout="
                + timeLimit.toMillis() + "ms";
        return fetcher.send(new Fetcher.Request(url, headers, "", true), maxBytes, timeLimit, reply -> {
            if (reply.status() != 200) {
                throw new FetchException("answered with HTTP status " + reply.status());
            }
            long size = sink.take(reply.body());
            // A block that is missing midway ends the answer as if it were whole.
            String promised = reply.headers().get("x-content-length");
            if (promised != null && !promised.equals(Long.toString(size))) {
                throw new FetchException("was cut short");
            }
            return size;
        });
    }
}
