package dev.maquette.storage.objects;

import dev.maquette.domain.blob.ObjectStore;
import dev.maquette.domain.health.Outages;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.storage.outage.StoreWatch;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.http.apache5.ProxyConfiguration;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.retries.api.RetryStrategy;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3Configuration;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Uses only what every S3 look-alike has: no automatic checksums, no chunked signing, no batch deletes. */
@Component
public class S3Objects implements ObjectStore, AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(S3Objects.class);

    /** For a store that answers probes and not this request. One may take this long to put a large file on its disk. */
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(30);

    private static final ProfileFile NO_PROFILE = ProfileFile.aggregator().build();

    private final Bucket bucket;
    private final AwsCredentialsProvider credentials;
    private final BucketWatch watch = new BucketWatch(this::probe);
    private final SdkHttpClient connections;
    private final SdkHttpClient probeConnections;
    private final S3Client client;
    private final SingletonSupplier<S3Client> prober;
    private final S3Presigner presigner;

    public S3Objects(Settings settings) {
        bucket = Bucket.from(settings);
        credentials = credentials(settings);
        connections = watch.around(connections(LONGEST_SILENCE));
        probeConnections = connections(StoreWatch.probeTimeout(settings));
        client = client(connections, AwsRetryStrategy.standardRetryStrategy());
        prober = SingletonSupplier.of(() -> client(probeConnections, AwsRetryStrategy.doNotRetry()));
        presigner = S3Presigner.builder()
                .region(Region.of(bucket.region()))
                .endpointOverride(bucket.publicEndpoint())
                .credentialsProvider(credentials)
                .serviceConfiguration(configuration().profileFile(NO_PROFILE).build())
                .dualstackEnabled(false)
                .fipsEnabled(false)
                .build();
        ensureBucket();
        watch.start();
    }

    /** Gives the watch, for transfers that reach the store by another client. */
    public BucketWatch watch() {
        return watch;
    }

    private S3Configuration.Builder configuration() {
        return S3Configuration.builder()
                .pathStyleAccessEnabled(bucket.pathStyle())
                .chunkedEncodingEnabled(false);
    }

    private S3Client client(SdkHttpClient http, RetryStrategy retries) {
        return S3Client.builder()
                .region(Region.of(bucket.region()))
                .endpointOverride(bucket.endpoint())
                .credentialsProvider(credentials)
                .serviceConfiguration(configuration().build())
                .putAuthScheme(new UnsignedPayloadScheme())
                .dualstackEnabled(false)
                .fipsEnabled(false)
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .overrideConfiguration(
                        overrides -> overrides.defaultProfileFile(NO_PROFILE).retryStrategy(retries))
                .httpClient(http)
                .build();
    }

    private static SdkHttpClient connections(Duration silence) {
        return Apache5HttpClient.builder()
                // Each download to a slow client holds a connection.
                .maxConnections(1000)
                .connectionTimeout(silence)
                .socketTimeout(silence)
                .expectContinueEnabled(false)
                .proxyConfiguration(ProxyConfiguration.builder()
                        .useEnvironmentVariableValues(false)
                        .useSystemPropertyValues(false)
                        .build())
                .build();
    }

    /** A refusal is an answer too, unless it says that the store itself has failed. */
    private void probe() {
        try {
            prober.obtain().headBucket(request -> request.bucket(bucket.name()));
        } catch (S3Exception e) {
            if (e.statusCode() >= 500) {
                throw e;
            }
        }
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
                createBucket();
            }
        } catch (SdkException e) {
            throw new SetupException(
                    "Cannot use the bucket " + bucket.name() + " at " + bucket.endpoint() + " (" + e.getMessage()
                            + "). Check MAQUETTE_S3_ENDPOINT, _REGION, _BUCKET and the access key.",
                    e);
        }
    }

    /** Replicas that start together race for this, and each store words the loser's conflict in its own way. */
    private void createBucket() {
        try {
            client.createBucket(request -> request.bucket(bucket.name()));
            LOG.info("Created the bucket {}", bucket.name());
        } catch (S3Exception e) {
            if (e.statusCode() != 409 || !bucketExists()) {
                throw e;
            }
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
                ResponseInputStream<GetObjectResponse> body = client.getObject(
                        request -> request.bucket(bucket.name()).key(key));
                long size = Objects.requireNonNullElse(body.response().contentLength(), Long.MAX_VALUE);
                return Optional.of(new ObjectBody(body, size, watch));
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
        watch.close();
        presigner.close();
        client.close();
        connections.close();
        probeConnections.close();
    }

    private <T> T call(Supplier<T> request) {
        try {
            return request.get();
        } catch (SdkException e) {
            watch.suspect();
            LOG.warn("The object store failed: {}", e.getMessage());
            throw Outages.objectStore().because(e);
        }
    }
}
