package dev.maquette.api.http;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.util.WebUtils;

/** A request whose body, unless it is an upload, is read once into memory and is of a bounded size. */
public final class BoundedBody extends HttpServletRequestWrapper {
    static final int LARGEST = 1 << 20;

    /** These bodies may hold a minute of sound, in base64 too. */
    private static final Pattern WITH_SOUND = Pattern.compile("/api/avatars/[^/]+/renders|/api/agents/[^/]+/audio");

    private final int largest;
    private byte @Nullable [] bytes;

    private BoundedBody(HttpServletRequest request) {
        super(request);
        largest = WITH_SOUND.matcher(request.getServletPath()).matches() ? 8 * LARGEST : LARGEST;
    }

    public static boolean isUpload(HttpServletRequest request) {
        return String.valueOf(request.getContentType()).regionMatches(true, 0, "multipart/", 0, 10);
    }

    /** Gives the body of a request under {@code /api} that is not an upload. */
    public static byte[] of(HttpServletRequest request) {
        return Objects.requireNonNull(WebUtils.getNativeRequest(request, BoundedBody.class))
                .bytes();
    }

    private byte[] bytes() {
        if (bytes == null) {
            bytes = getContentLengthLong() > largest ? null : read();
        }
        if (bytes == null || bytes.length > largest) {
            throw new Refusal(
                    ErrorCode.PAYLOAD_TOO_LARGE,
                    "The body is larger than " + largest / LARGEST
                            + " MiB. Send files as multipart/form-data or to a presigned URL.");
        }
        return bytes;
    }

    private byte[] read() {
        try {
            return super.getInputStream().readNBytes(largest + 1);
        } catch (IOException e) {
            throw new Refusal(ErrorCode.INVALID_INPUT, "The body ended before its stated length. Send it again.");
        }
    }

    @Override
    public ServletInputStream getInputStream() {
        return new Replay(new ByteArrayInputStream(bytes()));
    }

    private static final class Replay extends ServletInputStream {
        private final ByteArrayInputStream source;

        Replay(ByteArrayInputStream source) {
            this.source = source;
        }

        @Override
        public int read() {
            return source.read();
        }

        @Override
        public int read(byte[] target, int offset, int length) {
            return source.read(target, offset, length);
        }

        @Override
        public boolean isFinished() {
            return source.available() == 0;
        }

        @Override
        public boolean isReady() {
            return true;
        }

        @Override
        public void setReadListener(ReadListener listener) {
            throw new IllegalStateException("The body is already in memory");
        }
    }

    /** Puts the bound on every request under {@code /api}. */
    @Component
    static class Wrapping extends OncePerRequestFilter {
        @Override
        protected boolean shouldNotFilter(HttpServletRequest request) {
            return !(request.getServletPath() + "/").startsWith("/api/") || isUpload(request);
        }

        @Override
        protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                throws ServletException, IOException {
            chain.doFilter(new BoundedBody(request), response);
        }
    }
}
