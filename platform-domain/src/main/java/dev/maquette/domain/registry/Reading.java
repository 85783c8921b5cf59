package dev.maquette.domain.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.request.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The outcome of reading a registration file.
 *
 * @param content the file as strict JSON, where it was read and asked for
 */
record Reading(
        FileStatus status,
        @Nullable String error,
        Profile profile,
        @Nullable String content) {
    static final int MOST_BYTES = 256 << 10;
    static final Reading PENDING = new Reading(FileStatus.PENDING, null, Profile.EMPTY, null);
    static final Reading MISSING = new Reading(FileStatus.MISSING, null, Profile.EMPTY, null);

    /** The standard's own example has comments, and people copy it. */
    private static final JsonMapper LENIENT = JsonMapper.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    /** Says why there is no file; {@code problem} goes on from "The agent's URI". */
    static Reading failed(String problem) {
        return new Reading(
                FileStatus.UNREADABLE, Profile.line("The agent's URI " + problem, 300) + ".", Profile.EMPTY, null);
    }

    /** Reads a file that was found at {@code location}, against which its relative links are resolved. */
    static Reading of(byte[] bytes, Location location) {
        JsonNode file;
        try {
            file = LENIENT.readTree(unzipped(bytes));
        } catch (FetchException e) {
            return failed(String.valueOf(e.getMessage()));
        } catch (JacksonException e) {
            TokenStreamLocation at = e.getLocation();
            return failed("leads to something that is not JSON in UTF-8"
                    + (at == null || at.getLineNr() < 1 ? "" : " (line " + at.getLineNr() + ")"));
        } catch (IOException | NumberFormatException e) {
            return failed("leads to a damaged file");
        }
        if (!file.isObject() || !Json.isShallow(file, Json.DEEPEST)) {
            return failed("must lead to a JSON object that is nested at most " + Json.DEEPEST + " deep");
        }
        // Half a surrogate pair, which JSON can spell and Postgres cannot hold, becomes a question mark.
        String content = new String(LENIENT.writeValueAsString(file).getBytes(UTF_8), UTF_8);
        return new Reading(FileStatus.OK, null, Profile.of(file, location).abridged(), content);
    }

    /** Gives a link of the file at {@code location} in full. */
    @Nullable
    String link(Media media, Location location) {
        return content == null ? null : media.linkIn(Profile.of(LENIENT.readTree(content), location));
    }

    /** Files that are kept on a chain are often compressed, as each byte is paid for. */
    private static byte[] unzipped(byte[] bytes) throws IOException {
        byte[] plain = bytes;
        if (bytes.length > 2 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b) {
            try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
                plain = in.readNBytes(MOST_BYTES + 1);
            }
        }
        if (plain.length > MOST_BYTES) {
            throw FetchException.tooLarge(MOST_BYTES);
        }
        return plain;
    }
}
