package dev.maquette.domain.account;

import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.secret.Tokens;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One sign-in. Only the hash of its cookie is kept. */
@Entity
@SuppressWarnings("UnusedVariable") // Hibernate and queries read the fields.
class AccountSession {
    @Id
    private String id;

    private String accountId;
    private String tokenHash;
    private @Nullable String walletAddress;
    private Instant createdAt;
    private Instant expiresAt;

    protected AccountSession() {}

    AccountSession(String accountId, String token, @Nullable String walletAddress, Instant now) {
        this.id = Ids.next("sess");
        this.accountId = accountId;
        this.tokenHash = Tokens.hash(token);
        this.walletAddress = walletAddress;
        this.createdAt = now;
        this.expiresAt = now.plus(Sessions.LIFETIME);
    }

    Sessions.Session toSession() {
        return new Sessions.Session(id, createdAt, expiresAt);
    }
}
