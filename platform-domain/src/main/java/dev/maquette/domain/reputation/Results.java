package dev.maquette.domain.reputation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The values that a function returned, or the items of one of its arrays. web3j's decoder reads the rest of the data
 * anew for each item, which a flood of feedback would turn into minutes. Data that is too short for what is asked of
 * it throws {@link IndexOutOfBoundsException}.
 */
final class Results {
    private static final int DIGITS = 64;

    private final String hex;
    private final int start;

    Results(String hex) {
        this(hex, "0x".length());
    }

    private Results(String hex, int start) {
        this.hex = hex;
        this.start = start;
    }

    /** Gives a bytes32, in hex. */
    String word(int index) {
        return "0x" + hex.substring(start + index * DIGITS, start + (index + 1) * DIGITS);
    }

    /** Gives an address, in lower case. */
    String address(int index) {
        return "0x" + word(index).substring(DIGITS + 2 - 40);
    }

    /** Gives a signed number, an unsigned one of fewer than 256 bits, or a boolean as 0 or 1. */
    BigInteger number(int index) {
        return new BigInteger(HexFormat.of().parseHex(word(index).substring(2)));
    }

    String text(int index) {
        Results value = pointedAt(index);
        int from = value.start + DIGITS;
        return new String(HexFormat.of().parseHex(hex, from, from + 2 * value.size(0)), UTF_8);
    }

    <T> List<T> list(int index, BiFunction<Results, Integer, T> item) {
        Results value = pointedAt(index);
        Results items = new Results(hex, value.start + DIGITS);
        int count = Objects.checkIndex(value.size(0), hex.length() / DIGITS);
        return IntStream.range(0, count).mapToObj(at -> item.apply(items, at)).toList();
    }

    private Results pointedAt(int index) {
        return new Results(hex, start + 2 * size(index));
    }

    private int size(int index) {
        BigInteger size = number(index);
        return Objects.checkIndex(size.bitLength() < Integer.SIZE ? size.intValue() : -1, hex.length() / 2);
    }
}
