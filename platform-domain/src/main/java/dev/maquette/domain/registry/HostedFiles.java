package dev.maquette.domain.registry;

import java.util.Optional;

/** Registration files that this instance serves. They are not fetched, as its own address may be a private one. */
public interface HostedFiles {
    /** Gives the file at a URI, or none where the URI is not one of ours. */
    Optional<byte[]> read(String uri);
}
