package dev.maquette.domain.signup;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.account.Accounts;
import dev.maquette.domain.account.PasswordHashes;
import dev.maquette.domain.account.Sessions;
import dev.maquette.domain.account.User;
import dev.maquette.domain.mail.EmailAddresses;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.domain.workspace.Joining;
import dev.maquette.domain.workspace.Workspaces;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Opens an account with a personal workspace, and signs its holder in. */
@Service
public class Signup {
    /** What a newcomer gives. */
    @Schema(description = "A new account.")
    public record Registration(
            @Schema(description = "The address to sign in with.", example = "owner@example.com")
            @NotNull
            @Size(max = EmailAddresses.LONGEST)
            @Pattern(regexp = EmailAddresses.FORM, message = EmailAddresses.FORM_ADVICE)
            String email,

            @Schema(
                    description = "Any characters, at least eight.",
                    example = "correct horse battery",
                    format = "password")
            @NotNull
            @Size(min = PasswordHashes.SHORTEST, max = PasswordHashes.LONGEST)
            String password,

            @Schema(
                    description = "The name that other members see; the address's first part unless given.",
                    example = "Owner")
            @Size(max = 100)
            @Nullable
            String displayName,

            @Schema(
                    description = "The `token` of an invitation or first-account link. Needed unless sign-up is open.",
                    example = "join_4fTq8LmZ0aXc7VbN2kRw9YsH5dJg1PeU")
            @JsonAlias({"invite_token", "invitation_token"})
            @Size(max = 200)
            @Nullable
            String token) {}

    /** What a newcomer's token is: the first account's, an invitation's, or neither. */
    private record Pass(boolean first, @Nullable String invitation) {}

    private final SignupMode mode;
    private final String firstAccountToken;
    private final Accounts accounts;
    private final PasswordHashes hashes;
    private final Sessions sessions;
    private final Workspaces workspaces;
    private final Joining joining;
    private final Transactions transactions;
    private final JdbcClient jdbc;

    Signup(
            Settings settings,
            SecretKeys keys,
            Accounts accounts,
            PasswordHashes hashes,
            Sessions sessions,
            Workspaces workspaces,
            Joining joining,
            Transactions transactions,
            JdbcClient jdbc) {
        this.mode = SignupMode.from(settings, Site.from(settings));
        this.firstAccountToken = firstAccountToken(keys);
        this.accounts = accounts;
        this.hashes = hashes;
        this.sessions = sessions;
        this.workspaces = workspaces;
        this.joining = joining;
        this.transactions = transactions;
        this.jdbc = jdbc;
    }

    public SignupMode mode() {
        return mode;
    }

    /** Derived, not stored: every replica prints the same link, and a restart does not spoil it. */
    public static String firstAccountToken(SecretKeys keys) {
        return "first_" + Tokens.hash(keys.sign("signup", "first account")).substring(0, 40);
    }

    /** Gives the token that opens the first account, while sign-up is by invitation and nobody can invite. */
    public Optional<String> firstAccountToken() {
        return mode == SignupMode.INVITE && !accounts.anyExists() ? Optional.of(firstAccountToken) : Optional.empty();
    }

    public Sessions.SignedIn register(Caller caller, Registration registration) {
        Inputs.check(registration);
        String email = EmailAddresses.normal(registration.email());
        Pass pass = pass(registration.token(), email);
        String hash = hashes.hash(registration.password());
        return open(caller, pass, id -> accounts.add(id, email, registration.displayName(), hash));
    }

    /** Registers the holder of a wallet; {@code account} adds the account of an id within its transaction. */
    public Sessions.SignedIn registerWallet(Caller caller, @Nullable String token, Function<String, User> account) {
        return open(caller, pass(token, null), account);
    }

    /** Refuses an invitation that one who has an account already could not use. */
    public void checkInvitation(@Nullable String token, Supplier<User> user) {
        String invitation = read(token).invitation();
        if (invitation != null) {
            joining.check(invitation, user.get().email());
        }
    }

    /** Lets one who has an account already use the invitation with which they came, if they came with one. */
    public void join(Caller caller, User user, @Nullable String token) {
        try {
            admit(caller, user, read(token));
        } catch (Refusal refusal) {
            // A member already is where the invitation leads.
            if (refusal.code() != ErrorCode.CONFLICT) {
                throw refusal;
            }
        }
    }

    private Pass read(@Nullable String given) {
        String token = Objects.requireNonNullElse(given, "").strip();
        boolean first = Tokens.hash(token).equals(Tokens.hash(firstAccountToken));
        return new Pass(first, first || token.isEmpty() ? null : token);
    }

    private Pass pass(@Nullable String token, @Nullable String email) {
        Pass pass = read(token);
        if (pass.invitation() != null) {
            joining.check(pass.invitation(), email);
        } else if (!pass.first() && mode == SignupMode.INVITE) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "Sign-up is by invitation. Send the token of your invitation's link as \"token\"."
                            + " The link for the first account is in the server's log.");
        }
        return pass;
    }

    private Sessions.SignedIn open(Caller caller, Pass pass, Function<String, User> account) {
        String accountId = Ids.next("usr");
        String workspaceId = Ids.next("ws");
        Sessions.SignedIn signedIn = transactions.as(new Tenant(workspaceId, accountId), () -> {
            if (pass.first()) {
                claimFirstAccount();
            }
            User user = account.apply(accountId);
            if (pass.invitation() != null) {
                claimInvitation(pass.invitation());
            }
            workspaces.found(caller, workspaceId, accountId, "Personal");
            return sessions.open(user, user.walletAddress());
        });
        admit(caller, signedIn.user(), pass);
        return signedIn;
    }

    private void admit(Caller caller, User user, Pass pass) {
        if (pass.invitation() != null) {
            joining.admit(caller, user, pass.invitation());
        }
    }

    /** An invitation is spent only after its account is made, and wallets that race for it share no unique email. */
    private void claimInvitation(String token) {
        if (jdbc.sql("insert into spent_nonce values (?, now()) on conflict do nothing")
                        .param(Tokens.hash(token))
                        .update()
                == 0) {
            throw new Refusal(ErrorCode.NOT_FOUND, "This invitation has just been used. Ask for a new one.");
        }
    }

    private void claimFirstAccount() {
        jdbc.sql("select pg_advisory_xact_lock(hashtext('maquette.first-account'))")
                .query()
                .singleRow();
        if (accounts.anyExists()) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN, "The first account exists already. Ask its holder for an invitation.");
        }
    }
}
