package dev.maquette.domain.signing;

import dev.maquette.domain.chain.Addresses;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import org.web3j.crypto.ECDSASignature;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Keys;
import org.web3j.crypto.Sign;
import org.web3j.utils.Numeric;

/** Makes and reads the signatures that a key gives to ERC-191 personal messages. It needs no chain. */
public final class PersonalMessages {
    /** The form of any EVM wallet's signature. A contract's may be long, or empty where it approved beforehand. */
    public static final String SIGNATURE = "0x(?:[0-9a-fA-F]{2}){0,8192}+";

    public static final String SIGNATURE_ADVICE = "must be 0x and at most 8192 bytes in hexadecimal";

    private static final int WORD = 32;

    private PersonalMessages() {}

    static byte[] hash(byte[] message) {
        return Sign.getEthereumMessageHash(message);
    }

    static String sign(byte[] message, ECKeyPair key) {
        Sign.SignatureData signature = Sign.signPrefixedMessage(message, key);
        return Numeric.toHexString(signature.getR())
                + Numeric.toHexStringNoPrefix(signature.getS())
                + Numeric.toHexStringNoPrefix(signature.getV());
    }

    /** Gives the address whose key made a signature of 65 bytes, or of 64 as ERC-2098 packs it. */
    public static Optional<String> signerOf(byte[] message, String signature) {
        if (!signature.matches("0x[0-9a-fA-F]{128}([0-9a-fA-F]{2})?")) {
            return Optional.empty();
        }
        byte[] bytes = Numeric.hexStringToByteArray(signature);
        BigInteger r = new BigInteger(1, Arrays.copyOf(bytes, WORD));
        BigInteger s = new BigInteger(1, Arrays.copyOfRange(bytes, WORD, 2 * WORD));
        if (bytes.length == 2 * WORD) {
            return recover(message, new ECDSASignature(r, s.clearBit(255)), s.testBit(255) ? 1 : 0);
        }
        int v = bytes[2 * WORD];
        return recover(message, new ECDSASignature(r, s), v >= 27 ? v - 27 : v);
    }

    /** Anyone can turn a signature into its twin with a high s, and no wallet makes one, so it does not count. */
    private static Optional<String> recover(byte[] message, ECDSASignature signature, int parity) {
        if ((parity != 0 && parity != 1)
                || signature.r.signum() == 0
                || signature.r.compareTo(Sign.CURVE_PARAMS.getN()) >= 0
                || signature.s.signum() == 0
                || !signature.isCanonical()) {
            return Optional.empty();
        }
        try {
            return Optional.ofNullable(Sign.recoverFromSignature(parity, signature, hash(message)))
                    .filter(publicKey -> publicKey.signum() > 0)
                    .map(publicKey -> Addresses.canonical(Keys.getAddress(publicKey)));
        } catch (IllegalArgumentException notOnTheCurve) {
            return Optional.empty();
        }
    }
}
