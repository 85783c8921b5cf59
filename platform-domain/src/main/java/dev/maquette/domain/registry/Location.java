package dev.maquette.domain.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.ipfs.Ipfs;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A URI that a stranger wrote, on a chain or in a registration file. */
record Location(String uri) {
    static final int LONGEST_URL = 2048;
    static final String IPFS = "ipfs";

    /** Room for the largest file, percent-encoded. */
    private static final int LONGEST = 3 * Reading.MOST_BYTES + 100;

    private static final Pattern WEB = Pattern.compile("(?i)https?://([^/?#\\s@\\\\]+)(?:[/?#][^\\p{Cntrl}]*)?");
    private static final Pattern BARE_CID = Pattern.compile("Qm[1-9A-HJ-NP-Za-km-z]{44}|baf[a-z2-7]{50,100}");
    private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:");

    Location {
        uri = uri.strip();
        if (BARE_CID.matcher(uri).matches()) {
            uri = "ipfs://" + uri;
        }
    }

    /** Gives a URI as Postgres can hold it. One that is cut is still too long to be read. */
    static String storable(String uri) {
        String cut = uri.substring(0, Math.min(uri.length(), LONGEST + 1));
        return new String(cut.getBytes(UTF_8), UTF_8).replace('\0', '\uFFFD');
    }

    /** Names whom a fetch would ask: a host, or {@link #IPFS}. It is null where there is nothing to fetch. */
    @Nullable
    String source() {
        if (uri.length() > LONGEST_URL) {
            return null;
        }
        Matcher web = WEB.matcher(uri);
        return web.matches()
                ? "//" + web.group(1).toLowerCase(Locale.ROOT)
                : Ipfs.pathOf(uri).isPresent() ? IPFS : null;
    }

    boolean isData() {
        return uri.regionMatches(true, 0, "data:", 0, 5);
    }

    /** Reads the registration file of a URI that has no {@link #source}. */
    Reading readInline() {
        if (uri.isEmpty()) {
            return Reading.MISSING;
        }
        if (uri.length() > LONGEST) {
            return Reading.failed("has more than " + LONGEST + " characters");
        }
        if (uri.startsWith("{")) {
            return Reading.of(uri.getBytes(UTF_8), this);
        }
        if (!isData()) {
            return Reading.failed(
                    "must be a data: URI, or an https or ipfs one of at most " + LONGEST_URL + " characters");
        }
        try {
            return Reading.of(data(), this);
        } catch (FetchException e) {
            return Reading.failed(String.valueOf(e.getMessage()));
        }
    }

    /** Gives the bytes in a data: URI. JSON is often put in unencoded, even under a label that says base64. */
    byte[] data() {
        int comma = uri.indexOf(',');
        if (comma < 0) {
            throw new FetchException("is a data: URI without a comma");
        }
        String payload = uri.substring(comma + 1);
        if (payload.stripLeading().matches("(?s)\\{\\s*\".*")) {
            return payload.getBytes(UTF_8);
        }
        byte[] bytes = percentDecoded(payload);
        if (!uri.substring(0, comma).toLowerCase(Locale.ROOT).contains(";base64")) {
            return bytes;
        }
        try {
            return Inputs.base64("uri", new String(bytes, ISO_8859_1));
        } catch (Refusal e) {
            throw new FetchException("is a data: URI whose base64 is damaged");
        }
    }

    /** As browsers do it: a percent sign that starts no escape stays, and so does a plus. */
    private static byte[] percentDecoded(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        ByteArrayOutputStream out = new ByteArrayOutputStream(bytes.length);
        int at = 0;
        while (at < bytes.length) {
            boolean escape = bytes[at] == '%'
                    && at + 2 < bytes.length
                    && HexFormat.isHexDigit(bytes[at + 1])
                    && HexFormat.isHexDigit(bytes[at + 2]);
            out.write(
                    escape
                            ? HexFormat.fromHexDigit(bytes[at + 1]) * 16 + HexFormat.fromHexDigit(bytes[at + 2])
                            : bytes[at]);
            at += escape ? 3 : 1;
        }
        return out.toByteArray();
    }

    /** Gives where a link in the file at this URI leads, or none where that cannot be fetched. */
    Optional<String> follow(String link) {
        Location target = new Location(link);
        if (target.uri.isEmpty() || !Inputs.isStorable(link)) {
            return Optional.empty();
        }
        if (source() != null && !SCHEME.matcher(target.uri).lookingAt()) {
            try {
                String base = uri.replaceFirst("^(\\w+://[^/?#]+)$", "$1/").replace(" ", "%20");
                target = new Location(
                        URI.create(base).resolve(target.uri.replace(" ", "%20")).toString());
            } catch (IllegalArgumentException e) {
                return Optional.empty();
            }
        }
        return target.isData() || target.source() != null ? Optional.of(target.uri) : Optional.empty();
    }
}
