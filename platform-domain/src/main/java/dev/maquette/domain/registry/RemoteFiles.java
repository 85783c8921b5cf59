package dev.maquette.domain.registry;

import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.fetch.Sink;
import dev.maquette.domain.ipfs.Ipfs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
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
                copy(location, Reading.MOST_BYTES, FILE_TIME, body -> {
                    bytes.reset();
                    return body.transferTo(bytes);
                });
                return Reading.of(bytes.toByteArray(), location);
            } catch (FetchException | IOException e) {
                return Reading.failed(String.valueOf(e.getMessage()));
            }
        });
    }

    Optional<Reading> readHosted(Location location) {
        return hostOf(location)
                .map(files -> files.read(location.uri())
                        .map(bytes -> Reading.of(bytes, location))
                        .orElseGet(() -> Reading.failed("leads to a file that is no longer published")));
    }

    boolean isHosted(Location location) {
        return hostOf(location).isPresent();
    }

    private Optional<HostedFiles> hostOf(Location location) {
        return hosted.stream().filter(files -> files.isOurs(location.uri())).findFirst();
    }

    /** Tells whether this instance has the means to fetch a link. */
    boolean reaches(Location location) {
        return !Location.IPFS.equals(location.source()) || ipfs.canRead();
    }

    /** Copies what a link holds, or throws {@link FetchException}. */
    void copy(Location location, long mostBytes, Duration timeLimit, Sink sink) throws IOException {
        if (!reaches(location)) {
            throw new FetchException("is on IPFS, which this instance is not set up to read");
        }
        if (location.isData()) {
            sink.take(new ByteArrayInputStream(location.data()));
        } else if (Location.IPFS.equals(location.source())) {
            ipfs.read(Ipfs.pathOf(location.uri()).orElseThrow(), mostBytes, timeLimit, sink);
        } else {
            fetcher.get(location.uri(), mostBytes, timeLimit, sink::take);
        }
    }
}
