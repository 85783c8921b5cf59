package dev.maquette.domain.registry;

import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.ipfs.Ipfs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;

/** Fetches what agents link to. No transaction may be open across a call. */
@Component
class RemoteFiles {
    private static final Duration FILE_TIME = Duration.ofSeconds(10);

    private final Fetcher fetcher;
    private final Ipfs ipfs;
    private final ObjectProvider<HostedFiles> hosted;

    RemoteFiles(Fetcher fetcher, Ipfs ipfs, ObjectProvider<HostedFiles> hosted) {
        this.fetcher = fetcher;
        this.ipfs = ipfs;
        this.hosted = hosted;
    }

    /** Reads the registration file at any URI. */
    Reading read(Location location) {
        if (location.source() == null) {
            return location.readInline();
        }
        return readHosted(location).orElseGet(() -> {
            try {
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                copy(location, Reading.MOST_BYTES, FILE_TIME, bytes);
                return Reading.of(bytes.toByteArray(), location);
            } catch (FetchException | IOException e) {
                return Reading.failed(String.valueOf(e.getMessage()));
            }
        });
    }

    Optional<Reading> readHosted(Location location) {
        return hosted.stream()
                .flatMap(files -> files.read(location.uri()).stream())
                .findFirst()
                .map(bytes -> Reading.of(bytes, location));
    }

    /** Tells whether this instance has the means to fetch a link. */
    boolean reaches(Location location) {
        return !Location.IPFS.equals(location.source()) || ipfs.canRead();
    }

    /** Copies what a link holds, or throws {@link FetchException}. */
    void copy(Location location, long mostBytes, Duration timeLimit, OutputStream out) throws IOException {
        if (!reaches(location)) {
            throw new FetchException("is on IPFS, which this instance is not set up to read");
        }
        if (location.isData()) {
            out.write(location.data());
        } else if (Location.IPFS.equals(location.source())) {
            out.write(ipfs.read(Ipfs.pathOf(location.uri()).orElseThrow(), mostBytes, timeLimit));
        } else {
            fetcher.get(location.uri(), mostBytes, timeLimit, body -> body.transferTo(out));
        }
    }
}
