package dev.maquette.integrations.ipfs;

import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.util.Map;

/** Version 3 of Pinata's upload API. */
final class Pinata {
    /** Larger files need its resumable protocol. */
    private static final long MOST_BYTES = 100_000_000;

    private final String url;
    private final String jwt;
    private final Fetcher fetcher;

    Pinata(String baseUrl, String jwt, Fetcher fetcher) {
        this.url = baseUrl.replaceFirst("/v3$", "") + "/v3/files";
        this.jwt = jwt;
        this.fetcher = fetcher;
    }

    String pin(Upload upload) {
        if (upload.content().size() > MOST_BYTES) {
            throw new Refusal(
                    ErrorCode.PAYLOAD_TOO_LARGE,
                    "This instance pins files of up to 100 MB. Optimize the model to make it smaller.");
        }
        // With no network named, the file would stay private to the operator's account.
        Map<String, String> fields = Map.of("network", "public", "name", upload.name());
        return upload.send(fetcher, url, Map.of("Authorization", "Bearer " + jwt), fields, "/data/cid");
    }
}
