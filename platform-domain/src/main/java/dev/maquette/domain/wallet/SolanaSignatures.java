package dev.maquette.domain.wallet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.bouncycastle.util.BigIntegers;

/** Checks a Solana wallet's signature. Its address is its Ed25519 public key, in base58. */
final class SolanaSignatures {
    private static final String DIGITS = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

    private SolanaSignatures() {}

    static boolean isAddress(String text) {
        return base58(text, Ed25519.PUBLIC_KEY_SIZE).isPresent();
    }

    static boolean holds(String address, String text, String signature) {
        // Unpadded base64 can look like base58, so every reading is tried.
        List<byte[]> readings = Stream.of(base58(signature, Ed25519.SIGNATURE_SIZE), base64(signature), hex(signature))
                .flatMap(Optional::stream)
                .toList();
        if (readings.isEmpty()) {
            throw Refusal.invalid("signature", "must be 64 bytes in base58, base64 or hexadecimal");
        }
        byte[] key = base58(address, Ed25519.PUBLIC_KEY_SIZE).orElseThrow();
        byte[] message = text.getBytes(UTF_8);
        // Anyone can sign for a key of small order, such as the address of all ones.
        return Ed25519.validatePublicKeyFull(key, 0)
                && readings.stream().anyMatch(bytes -> Ed25519.verify(bytes, 0, key, 0, message, 0, message.length));
    }

    private static Optional<byte[]> base64(String text) {
        return Optional.of(text)
                .filter(digits -> digits.matches("[\\w+/-]{86}(==)?"))
                .map(digits -> Inputs.base64("signature", digits));
    }

    private static Optional<byte[]> hex(String text) {
        return Optional.of(text.replaceFirst("^0x", ""))
                .filter(digits -> digits.matches("[0-9a-fA-F]{128}"))
                .map(HexFormat.of()::parseHex);
    }

    /** Each leading 1 stands for a zero byte, so bytes of a given length have one spelling. */
    private static Optional<byte[]> base58(String text, int length) {
        if (text.length() > 2 * length || !text.chars().allMatch(digit -> DIGITS.indexOf(digit) >= 0)) {
            return Optional.empty();
        }
        BigInteger number = BigInteger.ZERO;
        for (int index = 0; index < text.length(); index++) {
            number =
                    number.multiply(BigInteger.valueOf(58)).add(BigInteger.valueOf(DIGITS.indexOf(text.charAt(index))));
        }
        long zeros = text.chars().takeWhile(digit -> digit == '1').count();
        return zeros + (number.bitLength() + 7) / 8 == length
                ? Optional.of(BigIntegers.asUnsignedByteArray(length, number))
                : Optional.empty();
    }
}
