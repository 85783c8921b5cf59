package dev.maquette.storage.objects;

import dev.maquette.domain.health.Outages;
import java.io.IOException;
import java.io.InputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.exception.SdkException;

/** An object's bytes. A read that fails is an outage, which its reader could not tell from a failure to write. */
final class ObjectBody extends InputStream {

    private static final Logger LOG = LoggerFactory.getLogger(ObjectBody.class);

    private final ResponseInputStream<?> response;
    private final BucketWatch watch;
    private long left;

    ObjectBody(ResponseInputStream<?> response, long size, BucketWatch watch) {
        this.response = response;
        this.left = size;
        this.watch = watch;
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
        try {
            int read = watch.during(response, () -> response.read(buffer, offset, length));
            left = read < 0 ? 0 : left - read;
            return read;
        } catch (IOException | SdkException e) {
            LOG.warn("The object store broke off a download: {}", e.getMessage());
            throw Outages.objectStore();
        }
    }

    /** Drops the connection when closed early, where the SDK would read the object to its end. */
    @Override
    public void close() throws IOException {
        if (left == 0) {
            response.close();
        } else {
            response.abort();
        }
    }
}
