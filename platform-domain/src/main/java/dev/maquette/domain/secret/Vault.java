package dev.maquette.domain.secret;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** Encrypts for storage with AES-GCM, keeping the nonce in front of the text. {@link SecretKeys#vault} makes one. */
public final class Vault {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int NONCE_BYTES = 12;

    private final SecretKeySpec key;

    Vault(byte[] key) {
        this.key = new SecretKeySpec(key, "AES");
    }

    public byte[] seal(byte[] plain) {
        byte[] nonce = new byte[NONCE_BYTES];
        RANDOM.nextBytes(nonce);
        byte[] sealed = apply(Cipher.ENCRYPT_MODE, nonce, plain);
        return ByteBuffer.allocate(NONCE_BYTES + sealed.length)
                .put(nonce)
                .put(sealed)
                .array();
    }

    public byte[] open(byte[] stored) {
        return apply(
                Cipher.DECRYPT_MODE,
                Arrays.copyOf(stored, NONCE_BYTES),
                Arrays.copyOfRange(stored, NONCE_BYTES, stored.length));
    }

    public byte[] sealText(String plain) {
        return seal(plain.getBytes(StandardCharsets.UTF_8));
    }

    public String openText(byte[] stored) {
        return new String(open(stored), StandardCharsets.UTF_8);
    }

    /** Seals a text as a bearer token that starts with a prefix. */
    public String sealToken(String prefix, String plain) {
        return prefix + Base64.getUrlEncoder().withoutPadding().encodeToString(sealText(plain));
    }

    /** Gives a token's text, or nothing if this vault did not seal it. */
    public Optional<String> openToken(String prefix, String token) {
        if (!token.matches(prefix + "[\\w-]{40,2000}")) {
            return Optional.empty();
        }
        try {
            return Optional.of(openText(Base64.getUrlDecoder().decode(token.substring(prefix.length()))));
        } catch (IllegalArgumentException | IllegalStateException forged) {
            return Optional.empty();
        }
    }

    private byte[] apply(int mode, byte[] nonce, byte[] text) {
        try {
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(mode, key, new GCMParameterSpec(128, nonce));
            return cipher.doFinal(text);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("A stored secret does not match its key", e);
        }
    }
}
