package dev.maquette.domain.account;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Seat;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.mail.EmailAddresses;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.Size;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Signs people in and out, and recognises their cookies. */
@Service
public class Sessions {
    public static final Duration LIFETIME = Duration.ofDays(30);

    private static final Duration FRESH = Duration.ofMinutes(15);

    /** What a person signs in with. */
    @Schema(description = "An account's email and password.")
    public record Login(
            @Schema(description = "The account's address, in any letter case.", example = "owner@example.com")
            @NotBlank
            @Size(max = EmailAddresses.LONGEST)
            String email,

            @Schema(description = "The account's password.", example = "correct horse battery", format = "password")
            @NotEmpty
            @Size(max = PasswordHashes.LONGEST)
            String password) {}

    /** A sign-in as its holder sees it. */
    @Schema(description = "One sign-in, which lasts 30 days.")
    public record Session(
            @Schema(description = "The session's id, which is not its cookie.", example = "sess_Zk3v9QxT1bLw")
            String id,

            @Schema(description = "When it began.", example = "2026-01-15T10:00:00Z")
            Instant createdAt,

            @Schema(description = "When it ends.", example = "2026-02-14T10:00:00Z")
            Instant expiresAt) {}

    /** A new session, with the token for its cookie. */
    public record SignedIn(User user, String token) {}

    private final SessionRepository sessions;
    private final AccountRepository accounts;
    private final PasswordHashes hashes;
    private final Guesses guesses;
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Audit audit;
    private final Clock clock;

    Sessions(
            SessionRepository sessions,
            AccountRepository accounts,
            PasswordHashes hashes,
            Guesses guesses,
            Transactions transactions,
            JdbcClient jdbc,
            Audit audit,
            Clock clock) {
        this.sessions = sessions;
        this.accounts = accounts;
        this.hashes = hashes;
        this.guesses = guesses;
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.audit = audit;
        this.clock = clock;
    }

    public SignedIn signIn(Caller caller, Login login) {
        Inputs.check(login);
        String email = EmailAddresses.normal(login.email());
        Refusal wrong = new Refusal(ErrorCode.UNAUTHORIZED, "Wrong email or password.");
        Account account = guesses.attempt(email, caller.address(), () -> match(email, login.password()))
                .orElseThrow(() -> wrong);
        User user = account.toUser();
        return transactions.as(Tenant.account(user.id()), () -> {
            // A reset that landed while the old password was being checked must end this session too.
            if (!Objects.equals(accounts.getLockedById(user.id()).passwordHash(), account.passwordHash())) {
                throw wrong;
            }
            audit.record(caller, "account.signed_in", user.id());
            return open(user, null);
        });
    }

    private Optional<Account> match(String email, String password) {
        Optional<Account> found = transactions
                .withoutTenant(() -> accounts.idOfEmail(email))
                .flatMap(id -> transactions.as(Tenant.account(id), () -> accounts.findById(id)));
        if (found.isEmpty()) {
            // Takes as long as a check, so the time of the answer does not tell whether the account exists.
            hashes.hash(password);
        }
        return found.filter(account -> hashes.matches(password, account.passwordHash()));
    }

    /** Opens a session within the transaction of a person who has proved who they are, by a wallet or otherwise. */
    public SignedIn open(User user, @Nullable String walletAddress) {
        String token = Tokens.next("");
        sessions.save(new AccountSession(user.id(), token, walletAddress, clock.instant()));
        return new SignedIn(user, token);
    }

    /** Finds the caller of a cookie, in the workspace that they ask for or else in their first. */
    public Optional<Caller> recognise(String token, @Nullable String workspaceId, String address) {
        return jdbc.sql("select * from session_of_token(?, ?, ?)")
                .param(Tokens.hash(token))
                .param(workspaceId)
                .param(Timestamp.from(clock.instant()))
                .query((row, number) -> new Caller(
                        Caller.Kind.SESSION,
                        row.getString("account_id"),
                        row.getString("id"),
                        row.getString("workspace_id") == null ? null : Seat.of(row),
                        EnumSet.allOf(Scope.class),
                        address))
                .optional();
    }

    public Session current(Caller caller) {
        return transactions
                .as(Tenant.account(caller.requireSession()), () -> sessions.findById(idOf(caller)))
                .map(AccountSession::toSession)
                .orElseThrow(() -> new Refusal(ErrorCode.UNAUTHORIZED, "The session has ended. Sign in again."));
    }

    /**
     * Checks, under the account's lock, that the caller may change how it is signed in to. A reset may have ended their
     * session since the request began. And an account with no email has no reset, so an old cookie must not take it over.
     */
    public void requireFitToChangeWaysIn(Caller caller, User user) {
        Instant began = current(caller).createdAt();
        if (user.email() == null && clock.instant().isAfter(began.plus(FRESH))) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "For safety, this needs a sign-in of the last " + FRESH.toMinutes()
                            + " minutes. Sign out, and sign in with your wallet again.");
        }
    }

    /** Ends the caller's session. For one who has none, that is done already. */
    public void signOut(Caller caller) {
        if (!caller.isAnonymous()) {
            transactions.runAs(Tenant.account(caller.requireSession()), () -> sessions.end(idOf(caller)));
        }
    }

    public void signOutEverywhere(Caller caller) {
        String id = caller.requireSession();
        transactions.runAs(Tenant.account(id), () -> {
            sessions.endAll(id);
            sessions.disconnectApps();
            audit.record(caller, "account.signed_out_everywhere", id);
        });
    }

    /** Ends the sessions that a wallet opened, but for the caller's, within the account's transaction. */
    public void endOthersOf(Caller caller, String walletAddress) {
        sessions.endOthersOfWallet(caller.subject(), idOf(caller), walletAddress);
    }

    static String idOf(Caller caller) {
        return Objects.requireNonNull(caller.credentialId());
    }
}
