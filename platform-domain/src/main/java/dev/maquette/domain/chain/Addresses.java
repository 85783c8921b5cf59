package dev.maquette.domain.chain;

import dev.maquette.domain.request.Refusal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.Keys;

/** EVM addresses. The platform stores, compares and shows them in one form: with ERC-55's checksum in their case. */
public final class Addresses {
    public static final String ZERO = "0x" + "0".repeat(40);
    public static final String EXPECTED = "must be 0x and 40 hexadecimal digits, in one case or with a right checksum";

    private static final Pattern SHAPE = Pattern.compile("0x[0-9a-fA-F]{40}");

    private Addresses() {}

    /** Reads an address as a person gives it. Mixed case is a checksum, and a wrong one shows a typing error. */
    public static Optional<String> parse(@Nullable String text) {
        if (text == null || !SHAPE.matcher(text).matches()) {
            return Optional.empty();
        }
        String address = canonical(text);
        String digits = text.substring(2);
        boolean oneCase =
                digits.equals(digits.toLowerCase(Locale.ROOT)) || digits.equals(digits.toUpperCase(Locale.ROOT));
        return oneCase || address.equals(text) ? Optional.of(address) : Optional.empty();
    }

    /** Reads the address in a request's field, or refuses it. */
    public static String require(String path, @Nullable String text) {
        return parse(text).orElseThrow(() -> Refusal.invalid(path, EXPECTED));
    }

    /** Gives the platform's form of an address that a node or a library gave. */
    public static String canonical(String address) {
        return Keys.toChecksumAddress(address);
    }
}
