package dev.maquette.launcher.doctor;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import org.jspecify.annotations.Nullable;

/** One exchange with a server that a setting names. Like the roles' own clients, it uses no proxy. */
final class Http {
    private static final int SECONDS = 15;
    private static final int LONGEST_BODY = 1 << 20;

    /** An answer, whose headers have lower-case names. */
    record Answer(int status, Map<String, String> headers, String body) {
        boolean succeeded() {
            return status / 100 == 2;
        }

        String header(String name) {
            return headers.getOrDefault(name, "");
        }
    }

    private Http() {}

    static Answer send(String method, URI url, Map<String, String> headers, byte @Nullable [] body) throws IOException {
        ClassicHttpRequest request = new BasicClassicHttpRequest(method, url);
        headers.forEach(request::setHeader);
        if (body != null) {
            request.setEntity(new ByteArrayEntity(body, null));
        }
        try (CloseableHttpClient client = client()) {
            return client.execute(request, response -> {
                Map<String, String> received = new HashMap<>();
                for (Header header : response.getHeaders()) {
                    received.merge(header.getName().toLowerCase(Locale.ROOT), header.getValue(), (a, b) -> a + "," + b);
                }
                byte[] bytes = response.getEntity() == null
                        ? new byte[0]
                        : response.getEntity().getContent().readNBytes(LONGEST_BODY);
                return new Answer(response.getCode(), received, new String(bytes, StandardCharsets.UTF_8));
            });
        }
    }

    private static CloseableHttpClient client() {
        return HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(SECONDS, TimeUnit.SECONDS)
                                .setSocketTimeout(SECONDS, TimeUnit.SECONDS)
                                .build())
                        .build())
                .setRoutePlanner(new DefaultRoutePlanner(null))
                .disableAutomaticRetries()
                .disableRedirectHandling()
                .build();
    }
}
