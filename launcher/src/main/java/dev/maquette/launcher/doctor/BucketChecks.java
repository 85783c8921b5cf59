package dev.maquette.launcher.doctor;

import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.upload.PresignedUploads;
import dev.maquette.storage.objects.Bucket;
import dev.maquette.storage.objects.S3Objects;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Uses the bucket as the roles, a client and a browser would, with a small object that it removes again. */
final class BucketChecks {
    private static final Pattern ERROR_CODE = Pattern.compile("<Code>(\\w{1,60})</Code>");
    private static final String CORS = "bucket.cors";
    private static final String ALLOW_CORS = "Apply deploy/bucket-cors.json to the bucket, or set"
            + " MAQUETTE_S3_PUBLIC_ENDPOINT to MAQUETTE_PUBLIC_URL, so that the API passes uploads on.";

    /** Stands for any site whose page uploads with the SDK. It is only ever sent as a header. */
    private static final String OTHER_SITE = "https://site.example";

    private final S3Objects objects;
    private final Bucket bucket;
    private final Site site;
    private final String key = PresignedUploads.KEY_PREFIX + Ids.next("doctor");
    private final byte[] content = key.getBytes(StandardCharsets.UTF_8);

    private BucketChecks(S3Objects objects, Settings settings) {
        this.objects = objects;
        this.bucket = Bucket.from(settings);
        this.site = Site.from(settings);
    }

    static List<Finding> run(Settings settings) {
        String rights = "Give the access key the rights to list the bucket, and to put, get and delete its objects.";
        try (S3Objects objects = new S3Objects(settings)) {
            BucketChecks checks = new BucketChecks(objects, settings);
            Finding bucket = Finding.of("bucket", rights, checks::writeReadAndDelete);
            String endpoint = "Set MAQUETTE_S3_PUBLIC_ENDPOINT to the store's address as clients reach it. A proxy in"
                    + " between must keep Host, path and query. Check this machine's clock too.";
            return bucket.hasFailed()
                    ? List.of(bucket)
                    : List.of(
                            bucket,
                            Finding.of("bucket.presign", endpoint, checks::presign),
                            Finding.trying(CORS, endpoint, checks::cors));
        } catch (RuntimeException e) {
            return List.of(Finding.failed("bucket", e, "Check the MAQUETTE_S3_ settings."));
        }
    }

    private String writeReadAndDelete() throws IOException {
        Path file = Files.write(Files.createTempFile("maquette-doctor", null), content);
        try {
            objects.put(key, file);
        } finally {
            Files.delete(file);
        }
        readAndDelete();
        return bucket.name() + " at " + bucket.endpoint() + " took an object, gave it back and deleted it.";
    }

    private void readAndDelete() throws IOException {
        try (InputStream stored = objects.open(key).orElseGet(InputStream::nullInputStream)) {
            if (!Arrays.equals(stored.readNBytes(content.length + 1), content)) {
                throw new IOException("An object that was just written did not come back as it was.");
            }
        } finally {
            objects.delete(key);
        }
        Optional<InputStream> left = objects.open(key);
        if (left.isPresent()) {
            left.get().close();
            throw new IOException("An object that was just deleted is still there.");
        }
    }

    /** Where the API passes uploads on, this sends what it would, so the API need not be running. */
    private String presign() throws IOException {
        URI signed = signedUrl();
        Http.Answer answer = relayed()
                ? Http.send(
                        "PUT",
                        bucket.endpoint().resolve(signed.getRawPath() + "?" + signed.getRawQuery()),
                        Map.of("Host", bucket.signedHost()),
                        content)
                : Http.send("PUT", signed, Map.of(), content);
        if (!answer.succeeded()) {
            String code = ERROR_CODE
                    .matcher(answer.body())
                    .results()
                    .map(found -> " " + found.group(1))
                    .findFirst()
                    .orElse("");
            throw new IOException("A presigned PUT was answered with " + answer.status() + code + ".");
        }
        readAndDelete();
        return "The store took a PUT that was presigned for " + bucket.publicEndpoint() + ".";
    }

    private Finding cors() throws IOException {
        if (relayed()) {
            return Finding.ok(CORS, "None is needed, as the API passes uploads on.");
        }
        if (site.secure() && !bucket.publicEndpoint().getScheme().equals("https")) {
            return Finding.failed(
                    CORS,
                    "Browsers do not let an https page upload to " + bucket.publicEndpoint() + ".",
                    "Give MAQUETTE_S3_PUBLIC_ENDPOINT an https address.");
        }
        URI own = URI.create(site.publicUrl());
        String origin = own.getScheme() + "://" + own.getRawAuthority();
        if (!allows(origin)) {
            return Finding.failed(CORS, "The bucket does not let a page of " + origin + " PUT to it.", ALLOW_CORS);
        }
        return allows(OTHER_SITE)
                ? Finding.ok(CORS, "A page of any site can PUT to a presigned URL.")
                : Finding.warning(CORS, "Pages of " + origin + " can PUT, but not those of every site.", ALLOW_CORS);
    }

    /** Makes the Fetch standard's CORS-preflight request, and judges its answer as a browser does. */
    private boolean allows(String origin) throws IOException {
        Map<String, String> asked = Map.of(
                "Origin", origin,
                "Access-Control-Request-Method", "PUT",
                "Access-Control-Request-Headers", "content-type");
        Http.Answer answer = Http.send("OPTIONS", signedUrl(), asked, null);
        return answer.succeeded()
                && List.of("*", origin).contains(answer.header("access-control-allow-origin"))
                && lists(answer.header("access-control-allow-methods"), "PUT")
                && lists(answer.header("access-control-allow-headers"), "content-type");
    }

    private static boolean lists(String header, String item) {
        return Arrays.stream(header.split(",", -1))
                .map(String::strip)
                .anyMatch(given -> given.equals("*") || given.equalsIgnoreCase(item));
    }

    private URI signedUrl() {
        return objects.presignPut(key, content.length, Duration.ofMinutes(5));
    }

    private boolean relayed() {
        return bucket.isReachedThrough(site);
    }
}
