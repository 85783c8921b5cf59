package dev.maquette.integrations.ipfs;

import dev.maquette.domain.blob.Content;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.fetch.Sink;
import dev.maquette.domain.ipfs.Ipfs;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Pins with Pinata or else Kubo, and reads from Kubo and then the gateway. */
@Component
class IpfsServices implements Ipfs {
    private final Fetcher fetcher;
    private final @Nullable Kubo kubo;
    private final @Nullable Pinata pinata;
    private final @Nullable String gateway;

    IpfsServices(Settings settings, Fetcher fetcher) {
        this.fetcher = fetcher;
        kubo = settings.url("IPFS_API_URL", "http", "https")
                .map(url -> new Kubo(url, fetcher))
                .orElse(null);
        Optional<String> pinataUrl = plainUrl(settings, "PINATA_BASE_URL");
        pinata = settings.optional("PINATA_JWT")
                .map(jwt -> new Pinata(pinataUrl.orElse("https://uploads.pinata.cloud"), jwt, fetcher))
                .orElse(null);
        gateway = plainUrl(settings, "IPFS_GATEWAY_URL")
                .map(url -> url.replaceFirst("(?<!/)/ipfs$", ""))
                .orElse(pinata != null && pinataUrl.isEmpty() && kubo == null ? "https://gateway.pinata.cloud" : null);
    }

    private static Optional<String> plainUrl(Settings settings, String name) {
        Optional<URI> given = settings.url(name, "http", "https");
        if (given.filter(url ->
                        url.getRawAuthority().contains("@") || url.toString().matches(".*[?#].*"))
                .isPresent()) {
            throw Settings.invalid(name, "must be a plain address, with no password and no query.");
        }
        return given.map(url -> url.toString().replaceAll("/+$", ""));
    }

    @Override
    public boolean canPin() {
        return kubo != null || pinata != null;
    }

    @Override
    public boolean canRead() {
        return kubo != null || gateway != null;
    }

    @Override
    public String pin(String name, String contentType, Content content) {
        Upload upload = new Upload(name, contentType, content);
        try {
            if (pinata != null) {
                return pinata.pin(upload);
            }
            if (kubo != null) {
                return kubo.pin(upload);
            }
        } catch (FetchException e) {
            throw new Refusal(ErrorCode.IPFS_FAILED, "The IPFS service did not take the file. Try again in a moment.")
                    .because(e);
        }
        throw Ipfs.absent();
    }

    @Override
    public void read(String path, long maxBytes, Duration timeLimit, Sink sink) {
        if (!canRead()) {
            throw new FetchException("is on IPFS, which this instance is not set up to read");
        }
        Duration each = kubo != null && gateway != null ? timeLimit.dividedBy(2) : timeLimit;
        if (kubo != null && succeeds(() -> kubo.read(path, maxBytes, each, sink))) {
            return;
        }
        String url = gatewayUrl(path).orElse(null);
        if (url == null || !succeeds(() -> fromGateway(url, maxBytes, each, sink))) {
            throw new FetchException("could not be read from IPFS");
        }
    }

    /** The client's messages name the operator's addresses, so only the one about size goes on. */
    private static boolean succeeds(Runnable read) {
        try {
            read.run();
            return true;
        } catch (FetchException e) {
            if (e.isTooLarge()) {
                throw e;
            }
            return false;
        }
    }

    private long fromGateway(String url, long maxBytes, Duration timeLimit, Sink sink) {
        long deadline = System.nanoTime() + timeLimit.toNanos();
        return fetcher.send(new Fetcher.Request(url, Map.of(), null, true), maxBytes, timeLimit, reply -> {
            String location = reply.headers().get("location");
            if (reply.status() / 100 == 3 && location != null) {
                // Gateways send each content id to a host of its own. A file can ask for a redirect too, so it is
                // guarded.
                return fetcher.get(location, maxBytes, Duration.ofNanos(deadline - System.nanoTime()), sink::take);
            }
            if (reply.status() != 200) {
                throw new FetchException("answered with HTTP status " + reply.status());
            }
            return sink.take(reply.body());
        });
    }

    @Override
    public Optional<String> gatewayUrl(String path) {
        return Optional.ofNullable(gateway).map(url -> url + "/ipfs/" + path);
    }
}
