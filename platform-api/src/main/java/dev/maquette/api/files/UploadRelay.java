package dev.maquette.api.files;

import dev.maquette.api.error.ErrorBody;
import dev.maquette.api.error.Failures;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.upload.PresignedUploads;
import dev.maquette.storage.objects.Bucket;
import dev.maquette.storage.objects.BucketWatch;
import dev.maquette.storage.objects.S3Objects;
import jakarta.servlet.FilterChain;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.TimeUnit;
import org.apache.hc.client5.http.classic.methods.HttpPut;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.core5.http.io.entity.InputStreamEntity;
import org.apache.hc.core5.io.CloseMode;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;
import org.springframework.util.StreamUtils;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Passes presigned PUTs on to the object store when the store's public endpoint is this API, so that one port serves
 * every client. The store checks the signature, which covers the host, the path, the query and the length.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 10)
class UploadRelay extends OncePerRequestFilter {

    private final Bucket bucket;
    private final PresignedUploads uploads;
    private final BucketWatch watch;
    private final boolean enabled;
    private final String bucketPath;
    private final CloseableHttpClient store = HttpClients.custom()
            .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                    .setMaxConnPerRoute(200)
                    .setMaxConnTotal(200)
                    .build())
            .setRoutePlanner(new DefaultRoutePlanner(null))
            .setDefaultRequestConfig(RequestConfig.custom()
                    .setResponseTimeout(2, TimeUnit.MINUTES)
                    .build())
            // A body can be sent only once, so it is never risked on a connection that may have gone stale.
            .setConnectionReuseStrategy((request, response, context) -> false)
            .disableAutomaticRetries()
            .disableRedirectHandling()
            .disableCookieManagement()
            .build();

    UploadRelay(Settings settings, Site site, PresignedUploads uploads, S3Objects objects) {
        this.watch = objects.watch();
        this.uploads = uploads;
        bucket = Bucket.from(settings);
        enabled = bucket.isReachedThrough(site);
        bucketPath = "/" + bucket.name() + "/";
    }

    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        return !enabled || !request.getRequestURI().startsWith(bucketPath + PresignedUploads.KEY_PREFIX);
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException {
        response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, "*");
        try {
            switch (request.getMethod()) {
                case "PUT" -> relay(request);
                case "OPTIONS" -> {
                    response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS, "PUT");
                    response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS, "*");
                    response.setHeader(HttpHeaders.ACCESS_CONTROL_MAX_AGE, "7200");
                }
                default -> {
                    response.setHeader(HttpHeaders.ALLOW, "PUT, OPTIONS");
                    throw new Refusal(
                            ErrorCode.METHOD_NOT_ALLOWED, "A presigned URL takes only PUT, as in curl -T FILE.");
                }
            }
        } catch (RuntimeException e) {
            ErrorBody.write(Failures.explain(e, request), response);
        }
    }

    private void relay(HttpServletRequest request) {
        long size = uploads.find(request.getRequestURI().substring(bucketPath.length()))
                .map(PresignedUploads.Expected::sizeBytes)
                .orElseThrow(UploadRelay::notSigned);
        if (request.getContentLengthLong() >= 0 && request.getContentLengthLong() != size) {
            throw wrongSize(size);
        }
        HttpPut put = new HttpPut(bucket.endpoint());
        // Set as text, since parsing the query and writing it again could change what was signed.
        put.setPath(bucket.publicEndpoint().getRawPath().replaceAll("/+$", "") + request.getRequestURI() + "?"
                + request.getQueryString());
        put.setHeader(HttpHeaders.HOST, bucket.signedHost());
        try {
            InputStream body = request.getInputStream();
            put.setEntity(new InputStreamEntity(StreamUtils.nonClosing(body), size, null));
            int status = watch.during(put::abort, () -> store.execute(put, answer -> answer.getCode()));
            if (status >= 500) {
                throw Failures.ofStatus(503);
            }
            if (status != 200) {
                throw notSigned();
            }
            if (body.read() >= 0) {
                throw wrongSize(size);
            }
        } catch (IOException e) {
            watch.requireAnswer();
            throw new Refusal(
                    ErrorCode.INVALID_INPUT,
                    "The upload broke off. PUT all " + size + " bytes to the URL exactly as it was given.");
        }
    }

    private static Refusal notSigned() {
        return new Refusal(
                ErrorCode.FORBIDDEN, "This presigned URL is altered, used or expired. Presign again for a new one.");
    }

    private static Refusal wrongSize(long size) {
        return Refusal.invalid("Content-Length", "must be the " + size + " bytes that were presigned");
    }

    @Override
    public void destroy() {
        store.close(CloseMode.IMMEDIATE);
    }
}
