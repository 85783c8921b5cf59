package dev.maquette.domain.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.util.HexFormat;
import java.util.Optional;

/**
 * Reads single ABI values. Unlike web3j's decoder it checks a length before it allocates, since the bytes may be a
 * stranger's.
 */
final class Words {
    private static final int DIGITS = 64;

    private Words() {}

    static BigInteger number(String word) {
        return new BigInteger(word.substring(2), 16);
    }

    /** Gives the address in a topic, or in a call's result. */
    static Optional<String> address(String word) {
        return word.length() == 2 + DIGITS
                ? Optional.of(Addresses.canonical("0x" + word.substring(word.length() - 40)))
                : Optional.empty();
    }

    /** Gives the string that is the first value in an event's data, or in a call's result. */
    static Optional<String> text(String data) {
        long lengthAt = 2 + 2 * size(data, 2);
        long start = lengthAt + DIGITS;
        long end = start + 2 * size(data, lengthAt);
        return end > data.length()
                ? Optional.empty()
                : Optional.of(new String(HexFormat.of().parseHex(data, (int) start, (int) end), UTF_8));
    }

    /** Gives an offset or a length, or one that is too large where the data ends first. */
    private static long size(String data, long at) {
        BigInteger tooLarge = BigInteger.valueOf(data.length());
        return at + DIGITS > data.length()
                ? data.length()
                : new BigInteger(data.substring((int) at, (int) at + DIGITS), 16)
                        .min(tooLarge)
                        .longValue();
    }
}
