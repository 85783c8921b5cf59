package dev.maquette.integrations.fetch;

import dev.maquette.domain.blob.Content;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.hc.client5.http.DnsResolver;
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
import org.apache.hc.core5.http.io.entity.EntityTemplate;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/**
 * Fetches with the address check inside the resolver, so the addresses that were checked are the ones connected to,
 * however the name's records change. Each redirect is a new request through the same check.
 */
@Component
class GuardedClient implements Fetcher {

    private static final int MOST_REDIRECTS = 5;
    private static final Duration DOWNLOAD_SILENCE = Duration.ofSeconds(30);
    private static final TimeValue KEPT_ALIVE = TimeValue.ofSeconds(45);
    private static final int MOST_CONNECTIONS = 10_000;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    /** The operator's providers keep their connections, as a spoken answer would otherwise wait for three TLS handshakes. */
    private final SingletonSupplier<CloseableHttpClient> providers =
            SingletonSupplier.of(() -> client(SystemDefaultDnsResolver.INSTANCE));

    private final AddressGuard guard;

    GuardedClient(Settings settings) {
        guard = new AddressGuard(settings);
    }

    @Override
    public <T> T get(String url, long maxBytes, Duration timeLimit, BodyReader<T> reader) {
        Limits limits = new Limits(maxBytes, timeLimit, System.nanoTime() + timeLimit.toNanos(), DOWNLOAD_SILENCE);
        return follow(WebAddress.parse(null, url), 0, limits, reader);
    }

    @Override
    public <T> T send(Request request, long maxBytes, Duration timeLimit, ReplyReader<T> reader) {
        URI target = WebAddress.parse(null, request.url());
        Content body = request.body();
        HttpUriRequestBase message = new HttpUriRequestBase(body == null ? "GET" : "POST", target);
        request.headers().forEach(message::setHeader);
        if (body != null) {
            message.setEntity(streamed(body, ContentType.parse(request.contentType())));
        }
        Limits limits = new Limits(maxBytes, timeLimit, System.nanoTime() + timeLimit.toNanos(), timeLimit);
        return exchange(message, target, request.operatorsOwn(), limits, reader);
    }

    private static HttpEntity streamed(Content body, ContentType type) {
        return new EntityTemplate(body.size(), type, null, out -> {
            try (InputStream in = body.open()) {
                in.transferTo(out);
            }
        });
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
        request.setConfig(RequestConfig.custom()
                .setProtocolUpgradeEnabled(false)
                .setResponseTimeout(Timeout.of(limits.silence()))
                .setConnectionKeepAlive(KEPT_ALIVE)
                .build());
        try (CloseableHttpClient once = anyAddress ? null : client(guard.resolverFor(target))) {
            CloseableHttpClient client = once == null ? providers.obtain() : once;
            return reader.read(reply(client.executeOpen(null, request, null), limits.maxBytes()));
        } catch (UnknownHostException e) {
            throw AddressGuard.unreachable(target.getHost());
        } catch (IOException | IllegalStateException e) {
            throw new FetchException(
                    System.nanoTime() - limits.deadline() >= 0
                            ? "took more than " + limits.time().toSeconds() + " s to fetch"
                            : "could not be fetched (" + e.getMessage() + ")");
        } finally {
            rung.cancel(false);
            alarm.cancel(false);
            // Drops a connection whose answer was not all read, where closing the response would read it to its end.
            request.cancel();
        }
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

    private static CloseableHttpClient client(DnsResolver resolver) {
        return HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDnsResolver(resolver)
                        .setMaxConnTotal(MOST_CONNECTIONS)
                        .setMaxConnPerRoute(MOST_CONNECTIONS)
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(10, TimeUnit.SECONDS)
                                .setSocketTimeout(Timeout.of(DOWNLOAD_SILENCE))
                                .setValidateAfterInactivity(100, TimeUnit.MILLISECONDS)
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
                .setUserAgent("Maquette")
                .disableRedirectHandling()
                .disableAutomaticRetries()
                .disableCookieManagement()
                .build();
    }

    private record Limits(long maxBytes, Duration time, long deadline, Duration silence) {}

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
