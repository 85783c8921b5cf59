package dev.maquette.domain.registry;

import java.util.Optional;

/** Registration files that this instance serves. They are not fetched, as its own address may be a private one. */
public interface HostedFiles {
    boolean isOurs(String uri);

    /** Gives the file at one of our URIs, or none once it is withdrawn. */
    Optional<byte[]> read(String uri);
}
