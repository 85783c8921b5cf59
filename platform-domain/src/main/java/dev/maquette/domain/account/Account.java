package dev.maquette.domain.account;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A person who can sign in: with an email and a password, a wallet, or both. */
@Entity
class Account {
    @Id
    private String id;

    private @Nullable String email;
    private String displayName;
    private @Nullable String passwordHash;
    private @Nullable String walletAddress;
    private long revision;
    private Instant createdAt;

    protected Account() {}

    Account(String id, @Nullable String email, String displayName, @Nullable String passwordHash, Instant now) {
        this.id = id;
        this.email = email;
        this.displayName = displayName;
        this.passwordHash = passwordHash;
        this.createdAt = now;
    }

    static Account ofWallet(String id, String address, String displayName, Instant now) {
        Account account = new Account(id, null, displayName, null, now);
        account.walletAddress = address;
        return account;
    }

    @Nullable
    String passwordHash() {
        return passwordHash;
    }

    void changePassword(String hash) {
        passwordHash = hash;
    }

    void addEmail(String address, String hash) {
        email = address;
        passwordHash = hash;
        revision++;
    }

    void showWallet(@Nullable String address) {
        walletAddress = address;
        revision++;
    }

    void rename(String name) {
        displayName = name.strip();
        revision++;
    }

    long revision() {
        return revision;
    }

    User toUser() {
        return new User(id, email, walletAddress, displayName, revision, createdAt);
    }
}
