package dev.maquette.storage.objects;

import dev.maquette.domain.blob.ObjectStore;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3Configuration;
import software.amazon.awssdk.services.s3.model.BucketAlreadyOwnedByYouException;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Uses only what every S3 look-alike has: no automatic checksums, no chunked signing, no batch deletes. */
@Component
public class S3Objects implements ObjectStore, AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(S3Objects.class);

    private final Bucket bucket;
    private final S3Client client;
    private final S3Presigner presigner;

    public S3Objects(Settings settings) {
        bucket = Bucket.from(settings);
        AwsCredentialsProvider credentials = credentials(settings);
        ProfileFile noProfile = ProfileFile.aggregator().build();
        S3Configuration.Builder configuration = S3Configuration.builder()
                .pathStyleAccessEnabled(bucket.pathStyle())
                .chunkedEncodingEnabled(false);
        client = S3Client.builder()
                .region(Region.of(bucket.region()))
                .endpointOverride(bucket.endpoint())
                .credentialsProvider(credentials)
                .serviceConfiguration(configuration.build())
                .putAuthScheme(new UnsignedPayloadScheme())
                .dualstackEnabled(false)
                .fipsEnabled(false)
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .overrideConfiguration(overrides -> overrides.defaultProfileFile(noProfile))
                .httpClientBuilder(software.amazon.awssdk.http.apache5.Apache5HttpClient.builder()
                        // Each download to a slow client holds a connection.
                        .maxConnections(1000)
                        .expectContinueEnabled(false)
                        .proxyConfiguration(software.amazon.awssdk.http.apache5.ProxyConfiguration.builder()
                                .useEnvironmentVariableValues(false)
                                .useSystemPropertyValues(false)
                                .build()))
                .build();
        presigner = S3Presigner.builder()
                .region(Region.of(bucket.region()))
                .endpointOverride(bucket.publicEndpoint())
                .credentialsProvider(credentials)
                .serviceConfiguration(configuration.profileFile(noProfile).build())
                .dualstackEnabled(false)
                .fipsEnabled(false)
                .build();
        ensureBucket();
    }

    private static AwsCredentialsProvider credentials(Settings settings) {
        if (settings.flag("S3_AWS_CREDENTIAL_CHAIN", false)) {
            return DefaultCredentialsProvider.builder().build();
        }
        String advice = "Give the store's key, or set MAQUETTE_S3_AWS_CREDENTIAL_CHAIN=true to use an AWS role.";
        return StaticCredentialsProvider.create(AwsBasicCredentials.create(
                settings.required("S3_ACCESS_KEY_ID", advice), settings.required("S3_SECRET_ACCESS_KEY", advice)));
    }

    private void ensureBucket() {
        try {
            if (!bucketExists()) {
                client.createBucket(request -> request.bucket(bucket.name()));
                LOG.info("Created the bucket {}", bucket.name());
            }
        } catch (BucketAlreadyOwnedByYouException e) {
            LOG.debug("Another replica created the bucket first", e);
        } catch (SdkException e) {
            throw new SetupException(
                    "Cannot use the bucket " + bucket.name() + " at " + bucket.endpoint() + " (" + e.getMessage()
                            + "). Check MAQUETTE_S3_ENDPOINT, _REGION, _BUCKET and the access key.",
                    e);
        }
    }

    private boolean bucketExists() {
        try {
            client.headBucket(request -> request.bucket(bucket.name()));
            return true;
        } catch (S3Exception e) {
            if (e.statusCode() != 404) {
                throw e;
            }
            return false;
        }
    }

    @Override
    public void put(String key, Path file) {
        call(() -> client.putObject(
                request -> request.bucket(bucket.name()).key(key).contentType("application/octet-stream"),
                RequestBody.fromFile(file)));
    }

    @Override
    public Optional<InputStream> open(String key) {
        return call(() -> {
            try {
                return Optional.of(new Body(client.getObject(
                        request -> request.bucket(bucket.name()).key(key))));
            } catch (NoSuchKeyException e) {
                return Optional.empty();
            }
        });
    }

    @Override
    public void delete(String key) {
        call(() -> client.deleteObject(request -> request.bucket(bucket.name()).key(key)));
    }

    @Override
    public URI presignPut(String key, long size, Duration validity) {
        return URI.create(presigner
                .presignPutObject(presign -> presign.signatureDuration(validity)
                        .putObjectRequest(request ->
                                request.bucket(bucket.name()).key(key).contentLength(size)))
                .url()
                .toString());
    }

    @Override
    public void close() {
        presigner.close();
        client.close();
    }

    private static <T> T call(Supplier<T> request) {
        try {
            return request.get();
        } catch (SdkException e) {
            LOG.warn("The object store failed: {}", e.getMessage());
            throw Refusal.retryLater(
                    ErrorCode.UNAVAILABLE, "The object store is not answering. Try again.", Duration.ofSeconds(5));
        }
    }

    /** Drops the connection when closed early, where the SDK would read the object to its end. */
    private static final class Body extends FilterInputStream {

        private final software.amazon.awssdk.core.ResponseInputStream<?> response;
        private boolean closed;

        Body(software.amazon.awssdk.core.ResponseInputStream<?> response) {
            super(response);
            this.response = response;
        }

        @Override
        public void close() throws IOException {
            if (closed) {
                return;
            }
            closed = true;
            if (response.read() < 0) {
                response.close();
            } else {
                response.abort();
            }
        }
    }
}
