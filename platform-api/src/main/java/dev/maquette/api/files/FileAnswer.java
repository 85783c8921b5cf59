package dev.maquette.api.files;

import dev.maquette.domain.blob.Download;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRange;
import org.springframework.http.HttpStatus;

/** Streams a download, with the headers that keep a browser from running it and let it be cached and sought in. */
public final class FileAnswer {

    private static final Pattern SHOWN = Pattern.compile("(image|video)/.*|application/json");
    private static final Pattern PLAIN_NAME = Pattern.compile("[\\w .-]+");

    private FileAnswer() {}

    public static void send(Download file, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        String tag = "\"" + file.tag() + "\"";
        String known = request.getHeader(HttpHeaders.IF_NONE_MATCH);
        if (known != null && (known.contains(tag) || known.strip().equals("*"))) {
            describe(file, tag, request, response);
            response.setStatus(HttpStatus.NOT_MODIFIED.value());
            return;
        }
        long size = file.content().size();
        Optional<HttpRange> range = range(request, tag, size);
        long first = range.map(part -> part.getRangeStart(size)).orElse(0L);
        long length = range.map(part -> part.getRangeEnd(size) + 1).orElse(size) - first;
        boolean head = request.getMethod().equals("HEAD");
        // Opened first, so that a store that fails gives a plain error and not one labelled as the file.
        try (InputStream in =
                head ? InputStream.nullInputStream() : file.content().open()) {
            describe(file, tag, request, response);
            response.setContentType(file.contentType());
            response.setContentLengthLong(length);
            if (range.isPresent()) {
                response.setStatus(HttpStatus.PARTIAL_CONTENT.value());
                response.setHeader(
                        HttpHeaders.CONTENT_RANGE, "bytes " + first + "-" + (first + length - 1) + "/" + size);
            }
            if (!head) {
                copy(in, first, length, response.getOutputStream());
            }
        }
    }

    private static void copy(InputStream in, long first, long length, OutputStream out) throws IOException {
        in.skipNBytes(first);
        byte[] buffer = new byte[16 << 10];
        for (long left = length; left > 0; ) {
            int read = in.readNBytes(buffer, 0, (int) Math.min(buffer.length, left));
            if (read == 0) {
                throw new IOException("The stored file ended " + left + " bytes early");
            }
            out.write(buffer, 0, read);
            left -= read;
        }
    }

    /** Reads a request for one part of this version of the file. Any other gets the whole, as RFC 9110 allows. */
    private static Optional<HttpRange> range(HttpServletRequest request, String tag, long size) {
        String condition = request.getHeader(HttpHeaders.IF_RANGE);
        try {
            List<HttpRange> ranges = HttpRange.parseRanges(request.getHeader(HttpHeaders.RANGE));
            return ranges.size() == 1 && (condition == null || condition.equals(tag))
                    ? Optional.of(ranges.getFirst()).filter(part -> part.getRangeStart(size) < size)
                    : Optional.empty();
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    private static void describe(Download file, String tag, HttpServletRequest request, HttpServletResponse response) {
        boolean shown = SHOWN.matcher(file.contentType()).matches();
        response.setHeader(HttpHeaders.ETAG, tag);
        // Always revalidated, so that deleting an avatar takes it out of every cache at once.
        response.setHeader(HttpHeaders.CACHE_CONTROL, file.shared() ? "public, no-cache" : "private, no-cache");
        response.setHeader(HttpHeaders.ACCEPT_RANGES, "bytes");
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                (shown ? ContentDisposition.inline() : ContentDisposition.attachment())
                        .filename(
                                file.filename(),
                                PLAIN_NAME.matcher(file.filename()).matches() ? null : StandardCharsets.UTF_8)
                        .build()
                        .toString());
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Content-Security-Policy", "sandbox; default-src 'none'");
        if (file.shared() || request.getParameter("token") != null) {
            // Sent without an Origin too: a copy that an <img> put in the cache must be good for a later fetch().
            response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, "*");
            response.setHeader("Cross-Origin-Resource-Policy", "cross-origin");
        }
    }
}
