package dev.maquette.domain.account;

import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.settings.Settings;
import java.text.Normalizer;
import org.jspecify.annotations.Nullable;
import org.springframework.security.crypto.bcrypt.BCrypt;
import org.springframework.stereotype.Component;

/** Hashes passwords with bcrypt. It reads only 72 bytes, so it is given the password's SHA-256. */
@Component
public class PasswordHashes {
    public static final int SHORTEST = 8;
    public static final int LONGEST = 1024;

    private static final String SCHEME = "{bcrypt-sha256}";

    private final int cost;

    public PasswordHashes(Settings settings) {
        this.cost = settings.integer("BCRYPT_COST", 11, 4, 16);
    }

    public String hash(String password) {
        return SCHEME + BCrypt.hashpw(digest(password), BCrypt.gensalt(cost));
    }

    boolean matches(String password, @Nullable String hash) {
        return hash != null && BCrypt.checkpw(digest(password), hash.substring(SCHEME.length()));
    }

    /** Keyboards differ in whether an accented letter is one code point or two. */
    private static String digest(String password) {
        return Tokens.hash(Normalizer.normalize(password, Normalizer.Form.NFKC));
    }
}
