package dev.maquette.integrations.ipfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.blob.Content;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.ipfs.Ipfs;
import dev.maquette.domain.request.Json;
import java.io.ByteArrayInputStream;
import java.io.SequenceInputStream;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import tools.jackson.core.JacksonException;

/** A file on its way to a pinning service, as a form that is streamed. */
record Upload(String name, String contentType, Content content) {
    private static final int MOST_ANSWER_BYTES = 64 << 10;
    private static final long LEAST_BYTES_A_SECOND = 512 << 10;

    /** Sends the form, and gives the content id at a JSON pointer in the answer. */
    String send(Fetcher fetcher, String url, Map<String, String> headers, Map<String, String> fields, String cidAt) {
        String boundary = UUID.randomUUID().toString();
        String part = "--" + boundary + "\r\nContent-Disposition: form-data; name=";
        StringBuilder before = new StringBuilder();
        fields.forEach((field, value) -> before.append(part + "\"" + field + "\"\r\n\r\n" + value + "\r\n"));
        before.append(part + "\"file\"; filename=\"" + name + "\"\r\nContent-Type: " + contentType + "\r\n\r\n");
        byte[] head = before.toString().getBytes(UTF_8);
        byte[] tail = ("\r\n--" + boundary + "--\r\n").getBytes(UTF_8);
        Content form = new Content(
                head.length + content.size() + tail.length,
                () -> new SequenceInputStream(Collections.enumeration(
                        List.of(new ByteArrayInputStream(head), content.open(), new ByteArrayInputStream(tail)))));
        return fetcher.send(
                new Fetcher.Request(url, headers, form, "multipart/form-data; boundary=" + boundary, true),
                MOST_ANSWER_BYTES,
                Duration.ofSeconds(30 + content.size() / LEAST_BYTES_A_SECOND),
                reply -> cid(reply.status(), new String(reply.body().readAllBytes(), UTF_8), cidAt));
    }

    private static String cid(int status, String answer, String cidAt) {
        String cid;
        try {
            cid = Json.MAPPER.readTree(answer).at(cidAt).asString("");
        } catch (JacksonException e) {
            cid = "";
        }
        if (status / 100 != 2 || !cid.matches(Ipfs.CID)) {
            throw new FetchException("The pinning service answered " + status + " with no content id: "
                    + answer.substring(0, Math.min(answer.length(), 200)).replaceAll("\\s+", " "));
        }
        return cid;
    }
}
