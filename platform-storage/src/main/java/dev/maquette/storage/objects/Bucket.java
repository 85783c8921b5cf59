package dev.maquette.storage.objects;

import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import java.net.URI;
import java.util.Optional;

/**
 * Where the bucket is.
 *
 * @param publicEndpoint the address for which URLs are presigned, as clients may not reach the one that we use
 * @param pathStyle whether the bucket's name goes in the path, as it does everywhere but at AWS
 */
public record Bucket(String name, String region, URI endpoint, URI publicEndpoint, boolean pathStyle) {

    public static Bucket from(Settings settings) {
        String region = settings.optional("S3_REGION").orElse("us-east-1");
        Optional<URI> given = settings.url("S3_ENDPOINT", "http", "https");
        if (given.isEmpty() && settings.optional("S3_BUCKET").isEmpty()) {
            throw Settings.invalid(
                    "S3_ENDPOINT",
                    "is not set. Give the address of an S3-compatible store, or for AWS set MAQUETTE_S3_BUCKET.");
        }
        URI endpoint = given.orElseGet(() -> URI.create("https://s3." + region + ".amazonaws.com"));
        return new Bucket(
                settings.optional("S3_BUCKET").orElse("maquette"),
                region,
                endpoint,
                settings.url("S3_PUBLIC_ENDPOINT", "http", "https").orElse(endpoint),
                given.isPresent());
    }

    /** Tells whether clients upload through the API, which then passes their requests on. */
    public boolean isReachedThrough(Site site) {
        return publicEndpoint.toString().replaceAll("/+$", "").equals(site.publicUrl());
    }

    /** Gives the {@code Host} header that a presigned URL's signature covers. */
    public String signedHost() {
        return publicEndpoint
                .getRawAuthority()
                .replaceFirst(publicEndpoint.getScheme().equals("https") ? ":443$" : ":80$", "");
    }
}
