package dev.maquette.api.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Keys;
import org.web3j.crypto.Sign;

/**
 * A wallet and its holder.
 *
 * @param route {@code siwe} or {@code siws}
 */
public record TestWallet(String route, String address, long chainId, UnaryOperator<String> signer) {
    public static TestWallet ethereum() {
        ECKeyPair key = ECKeyPair.create(new BigInteger(255, new SecureRandom()));
        return new TestWallet("siwe", Keys.toChecksumAddress(Keys.getAddress(key)), 1, text -> {
            Sign.SignatureData parts = Sign.signPrefixedMessage(text.getBytes(UTF_8), key);
            HexFormat hex = HexFormat.of();
            return "0x" + hex.formatHex(parts.getR()) + hex.formatHex(parts.getS()) + hex.formatHex(parts.getV());
        });
    }

    /** Gives one that signs in hexadecimal. */
    public static TestWallet solana() {
        KeyPair keys = ed25519();
        byte[] der = keys.getPublic().getEncoded();
        return new TestWallet("siws", base58(Arrays.copyOfRange(der, der.length - 32, der.length)), 1, text -> {
            try {
                Signature signature = Signature.getInstance("Ed25519");
                signature.initSign(keys.getPrivate());
                signature.update(text.getBytes(UTF_8));
                return HexFormat.of().formatHex(signature.sign());
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException(e);
            }
        });
    }

    private static KeyPair ed25519() {
        try {
            return KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    public static String base58(byte[] bytes) {
        StringBuilder digits = new StringBuilder();
        BigInteger base = BigInteger.valueOf(58);
        for (BigInteger rest = new BigInteger(1, bytes); rest.signum() > 0; rest = rest.divide(base)) {
            digits.append("123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz"
                    .charAt(rest.mod(base).intValue()));
        }
        for (int index = 0; index < bytes.length && bytes[index] == 0; index++) {
            digits.append('1');
        }
        return digits.reverse().toString();
    }

    /** Deploys a contract wallet that this one owns. */
    public TestWallet contract() {
        return claiming(TestChain.get().deploy("Wallet", address), TestChain.ID);
    }

    /** Gives a wallet that names another address and chain, and signs with this one's key. */
    public TestWallet claiming(String otherAddress, long otherChain) {
        return new TestWallet(route, otherAddress, otherChain, signer);
    }

    public String sign(String text) {
        return signer.apply(text);
    }

    /** Gives a sign-in message with a new nonce. */
    public String message() {
        return Client.anonymous()
                .get("/api/auth/" + route + "/nonce?address=" + address + "&chain_id=" + chainId)
                .expect(200)
                .text("/message");
    }

    /** Gives the body that signs in with a message or links by it, with more members as names and values in turn. */
    public Map<String, String> signed(String message, String... more) {
        Map<String, String> body = new HashMap<>(Map.of("message", message, "signature", sign(message)));
        for (int index = 0; index < more.length; index += 2) {
            body.put(more[index], more[index + 1]);
        }
        return body;
    }

    public Map<String, String> proof(String... more) {
        return signed(message(), more);
    }

    public Answer verify(Map<String, String> body) {
        return Client.anonymous().post("/api/auth/" + route + "/verify", body);
    }

    public Client signIn(String... more) {
        return Client.anonymous().withCookieOf(verify(proof(more)).expect(200));
    }

    public Answer linkTo(Client account) {
        return account.post("/api/auth/wallets", proof());
    }

    /** Gives the body that links this wallet to the agent at a path. */
    public Map<String, Object> consent(Client owner, String agentPath) {
        String message = owner.get(agentPath + "/wallet/message?address=" + address)
                .expect(200)
                .text("/message");
        return Map.of("address", address, "signature", sign(message), "chain_id", chainId);
    }
}
