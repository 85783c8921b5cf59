package dev.maquette.integrations.fetch;

import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.util.Timeout;
import org.springframework.stereotype.Component;

/**
 * Fetches with the address check inside the resolver, so the addresses that were checked are the ones connected to,
 * however the name's records change. Each redirect is a new request through the same check.
 */
@Component
class GuardedClient implements Fetcher {

    private static final int MOST_REDIRECTS = 5;
    private static final Duration DOWNLOAD_SILENCE = Duration.ofSeconds(30);
    private static final ContentType JSON = ContentType.create("application/json");
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    /** Lower-case {@code host} or {@code host:port}. */
    private final Set<String> allowedHosts;

    GuardedClient(Settings settings) {
        allowedHosts = settings.list("FETCH_ALLOW_HOSTS").stream()
                .map(host -> host.toLowerCase(Locale.ROOT))
                .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public <T> T get(String url, long maxBytes, Duration timeLimit, BodyReader<T> reader) {
        Limits limits = new Limits(maxBytes, timeLimit, System.nanoTime() + timeLimit.toNanos(), DOWNLOAD_SILENCE);
        return follow(WebAddress.parse(null, url), 0, limits, reader);
    }

    @Override
    public <T> T send(Request request, long maxBytes, Duration timeLimit, ReplyReader<T> reader) {
        URI target = WebAddress.parse(null, request.url());
        String json = request.json();
        HttpUriRequestBase message = new HttpUriRequestBase(json == null ? "GET" : "POST", target);
        request.headers().forEach(message::setHeader);
        if (json != null) {
            message.setEntity(new ByteArrayEntity(json.getBytes(StandardCharsets.UTF_8), JSON));
        }
        Limits limits = new Limits(maxBytes, timeLimit, System.nanoTime() + timeLimit.toNanos(), timeLimit);
        return exchange(message, target, request.operatorsOwn(), limits, reader);
    }

    private <T> T follow(URI target, int redirects, Limits limits, BodyReader<T> reader) {
        if (redirects > MOST_REDIRECTS) {
            throw new FetchException("redirects more than " + MOST_REDIRECTS + " times");
        }
        Supplier<T> outcome = exchange(new HttpGet(target), target, false, limits, reply -> {
            String location = reply.headers().get("location");
            if (location != null && REDIRECTS.contains(reply.status())) {
                return () -> follow(WebAddress.parse(target, location), redirects + 1, limits, reader);
            }
            if (reply.status() != 200) {
                throw new FetchException(
                        "answered with HTTP status " + reply.status() + ". It must be open to everyone");
            }
            T read = reader.read(reply.body());
            return () -> read;
        });
        return outcome.get();
    }

    private <T> T exchange(
            HttpUriRequestBase request, URI target, boolean anyAddress, Limits limits, ReplyReader<T> reader) {
        CompletableFuture<?> alarm = new CompletableFuture<Boolean>()
                .completeOnTimeout(true, limits.deadline() - System.nanoTime(), TimeUnit.NANOSECONDS);
        CompletableFuture<?> rung = alarm.thenRun(request::cancel);
        try (CloseableHttpClient client = client(anyAddress || isAllowed(target), limits.silence())) {
            return reader.read(reply(client.executeOpen(null, request, null), limits.maxBytes()));
        } catch (UnknownHostException e) {
            throw unreachable(target.getHost());
        } catch (IOException | IllegalStateException e) {
            throw new FetchException(
                    System.nanoTime() - limits.deadline() >= 0
                            ? "took more than " + limits.time().toSeconds() + " s to fetch"
                            : "could not be fetched (" + e.getMessage() + ")");
        } finally {
            rung.cancel(false);
            alarm.cancel(false);
            // Drops the connection, where closing the response would read it to its end.
            request.cancel();
        }
    }

    private boolean isAllowed(URI url) {
        String host = url.getHost().toLowerCase(Locale.ROOT);
        int port = url.getPort() >= 0 ? url.getPort() : url.getScheme().equalsIgnoreCase("https") ? 443 : 80;
        return allowedHosts.contains(host + ":" + port)
                || allowedHosts.contains(host)
                || allowedHosts.contains(host.replaceAll("[\\[\\]]", ""));
    }

    /** One answer for a private name and an unknown one, so that nobody can map the operator's network. */
    private static FetchException unreachable(String host) {
        return new FetchException("leads to " + host + ", which is unknown or is not a public address. "
                + "The operator can allow a private host with MAQUETTE_FETCH_ALLOW_HOSTS");
    }

    private static Reply reply(ClassicHttpResponse response, long maxBytes) throws IOException {
        HttpEntity entity = response.getEntity();
        if (response.getCode() == 200 && entity != null && entity.getContentLength() > maxBytes) {
            throw FetchException.tooLarge(maxBytes);
        }
        Map<String, String> headers = new HashMap<>();
        for (Header header : response.getHeaders()) {
            headers.putIfAbsent(header.getName().toLowerCase(Locale.ROOT), String.valueOf(header.getValue()));
        }
        return new Reply(
                response.getCode(),
                headers,
                entity == null ? InputStream.nullInputStream() : new CappedStream(entity.getContent(), maxBytes));
    }

    private static CloseableHttpClient client(boolean anyAddress, Duration silence) {
        return HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDnsResolver(anyAddress ? SystemDefaultDnsResolver.INSTANCE : new PublicResolver())
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(10, TimeUnit.SECONDS)
                                .setSocketTimeout(Timeout.of(silence))
                                .build())
                        .setConnectionFactory(ManagedHttpClientConnectionFactory.builder()
                                .http1Config(Http1Config.custom()
                                        .setMaxHeaderCount(100)
                                        .setMaxLineLength(16 << 10)
                                        .build())
                                .build())
                        .build())
                // A proxy would resolve the name itself, past the check.
                .setRoutePlanner(new DefaultRoutePlanner(null))
                .setDefaultRequestConfig(
                        RequestConfig.custom().setProtocolUpgradeEnabled(false).build())
                .setUserAgent("Maquette")
                .disableRedirectHandling()
                .disableAutomaticRetries()
                .disableCookieManagement()
                .build();
    }

    private record Limits(long maxBytes, Duration time, long deadline, Duration silence) {}

    private static final class PublicResolver extends SystemDefaultDnsResolver {

        @Override
        public InetAddress[] resolve(String host) throws UnknownHostException {
            InetAddress[] addresses = super.resolve(host);
            if (!Arrays.stream(addresses).allMatch(PublicAddresses::contains)) {
                throw new UnknownHostException(host);
            }
            return addresses;
        }
    }

    /** Counts decoded bytes, so the cap holds for a compressed body too. */
    private static final class CappedStream extends InputStream {

        private final InputStream body;
        private final long maxBytes;
        private long count;

        CappedStream(InputStream body, long maxBytes) {
            this.body = body;
            this.maxBytes = maxBytes;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = body.read(buffer, offset, length);
            count += Math.max(read, 0);
            if (count > maxBytes) {
                throw FetchException.tooLarge(maxBytes);
            }
            return read;
        }
    }
}
