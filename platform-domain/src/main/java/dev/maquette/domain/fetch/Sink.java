package dev.maquette.domain.fetch;

import java.io.IOException;
import java.io.InputStream;

/** Takes a whole body. After a source has failed midway it is given the next one's, so each call must begin afresh. */
public interface Sink {
    /** Gives the number of bytes that it took. */
    long take(InputStream body) throws IOException;
}
