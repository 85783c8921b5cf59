package dev.maquette.domain.secret;

import dev.maquette.domain.settings.Settings;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** One key for each purpose, derived from {@code MAQUETTE_SECRET_KEY}, so that no signature is good for another use. */
public final class SecretKeys {
    private static final int SHORTEST = 32;

    /** A random key of hex digits has fewer different ones less than once in ten million times. */
    private static final int LEAST_VARIETY = 8;

    /** A short text over and over, the digits in order, or a placeholder that was never filled in. */
    private static final Pattern GUESSABLE = Pattern.compile(
            "^(.{1,16})\\1++.{0,7}$|123456789|change.?(me|this)|replace.?(me|this)|placeholder|example|your.?secret|openssl",
            Pattern.CASE_INSENSITIVE);

    private final byte[] root;

    private SecretKeys(byte[] root) {
        this.root = root;
    }

    public static SecretKeys from(Settings settings) {
        String advice = "Make one with `openssl rand -hex 32`, and give every api and worker the same.";
        String secret = settings.required("SECRET_KEY", advice);
        if (secret.length() < SHORTEST) {
            throw Settings.invalid("SECRET_KEY", "must have at least " + SHORTEST + " characters. " + advice);
        }
        if (secret.chars().distinct().count() < LEAST_VARIETY
                || GUESSABLE.matcher(secret).find()) {
            throw Settings.invalid("SECRET_KEY", "can be guessed: it repeats itself or is a placeholder. " + advice);
        }
        return new SecretKeys(secret.getBytes(StandardCharsets.UTF_8));
    }

    /** Gives the 32-byte key of a purpose. */
    public byte[] derive(String purpose) {
        return hmac(root, purpose);
    }

    /** Gives what encrypts for a purpose. Name the row in the purpose, and its secret opens in no other. */
    public Vault vault(String purpose) {
        return new Vault(derive(purpose));
    }

    /** Signs a text, giving 43 base64url characters. */
    public String sign(String purpose, String text) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(hmac(derive(purpose), text));
    }

    /** Gives what a database keeps to know its key again. It tells nothing of the key. */
    public String fingerprint() {
        return sign("instance", "fingerprint");
    }

    /** Checks a signature in constant time. */
    public boolean verify(String purpose, String text, String signature) {
        return MessageDigest.isEqual(
                sign(purpose, text).getBytes(StandardCharsets.UTF_8), signature.getBytes(StandardCharsets.UTF_8));
    }

    public static byte[] hmac(byte[] key, String text) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key, "HmacSHA256"));
            return mac.doFinal(text.getBytes(StandardCharsets.UTF_8));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has HMAC-SHA256", e);
        }
    }
}
