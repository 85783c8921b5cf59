package dev.maquette.domain.account;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.mail.EmailAddresses;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** Sets a first password, and replaces one for whoever knows it or can read the account's mail. */
@Service
public class PasswordChanges {
    /** A change by one who is signed in. */
    @Schema(description = "The present password and its replacement.")
    public record PasswordChange(
            @Schema(description = "The password in use.", example = "correct horse battery", format = "password")
            @NotEmpty
            @Size(max = PasswordHashes.LONGEST)
            String currentPassword,

            @Schema(
                    description = "The password to use from now on.",
                    example = "staple of the week",
                    format = "password")
            @NotNull
            @Size(min = PasswordHashes.SHORTEST, max = PasswordHashes.LONGEST)
            String newPassword) {}

    /** A change by one who was sent a link. */
    @Schema(description = "A reset link's token and a new password.")
    public record PasswordReset(
            @Schema(description = "The `token` of the mailed link.", example = "rst_4fTq8LmZ0aXc7VbN2kRw9YsH5dJg1PeU")
            @NotBlank
            @Size(max = 200)
            String token,

            @Schema(
                    description = "The password to use from now on.",
                    example = "staple of the week",
                    format = "password")
            @JsonAlias("new_password")
            @NotNull
            @Size(min = PasswordHashes.SHORTEST, max = PasswordHashes.LONGEST)
            String password) {}

    /** A second way in, for an account that a wallet opened. */
    @Schema(description = "An email and a password for an account that has neither.")
    public record FirstEmail(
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
            String password) {}

    private final Accounts directory;
    private final AccountRepository accounts;
    private final SessionRepository sessions;
    private final Sessions signIns;
    private final ResetLinks links;
    private final PasswordHashes hashes;
    private final Guesses guesses;
    private final Transactions transactions;
    private final Audit audit;

    PasswordChanges(
            Accounts directory,
            AccountRepository accounts,
            SessionRepository sessions,
            Sessions signIns,
            ResetLinks links,
            PasswordHashes hashes,
            Guesses guesses,
            Transactions transactions,
            Audit audit) {
        this.directory = directory;
        this.accounts = accounts;
        this.sessions = sessions;
        this.signIns = signIns;
        this.links = links;
        this.hashes = hashes;
        this.guesses = guesses;
        this.transactions = transactions;
        this.audit = audit;
    }

    public User addEmail(Caller caller, FirstEmail first) {
        String id = caller.requireSession();
        Inputs.check(first);
        String email = EmailAddresses.normal(first.email());
        String hash = hashes.hash(first.password());
        return transactions.as(Tenant.account(id), () -> {
            Account account = accounts.getLockedById(id);
            if (account.passwordHash() != null) {
                throw new Refusal(ErrorCode.CONFLICT, "This account has an email and a password already.");
            }
            signIns.requireFitToChangeWaysIn(caller, account.toUser());
            audit.record(caller, "account.email_added", id);
            return directory.claim(email, () -> {
                account.addEmail(email, hash);
                return account;
            });
        });
    }

    /** Changes the caller's password and ends their other sessions and their apps' grants. */
    public void change(Caller caller, PasswordChange change) {
        String id = caller.requireSession();
        Inputs.check(change);
        Refusal wrong = new Refusal(
                ErrorCode.FORBIDDEN,
                "current_password is not this account's password.",
                List.of(new Refusal.Detail("current_password", "is wrong")));
        Account before =
                transactions.as(Tenant.account(id), () -> accounts.findById(id).orElseThrow());
        if (before.passwordHash() == null) {
            throw new Refusal(
                    ErrorCode.CONFLICT, "This account has no password yet. Set one with POST /api/auth/add-email.");
        }
        String checked = guesses.attempt(
                        before.toUser().login(),
                        caller.address(),
                        () -> Optional.ofNullable(before.passwordHash())
                                .filter(old -> hashes.matches(change.currentPassword(), old)))
                .orElseThrow(() -> wrong);
        String hash = hashes.hash(change.newPassword());
        transactions.runAs(Tenant.account(id), () -> {
            Account account = accounts.getLockedById(id);
            if (!checked.equals(account.passwordHash())) {
                throw wrong;
            }
            account.changePassword(hash);
            links.revokeAll(id);
            sessions.endOthers(id, Sessions.idOf(caller));
            sessions.disconnectApps();
            audit.record(caller, "account.password_changed", id);
        });
    }

    /** Sets a password by a mailed token, ends every session and grant, and unlinks every wallet. */
    public void reset(Caller caller, PasswordReset reset) {
        Inputs.check(reset);
        String token = reset.token().strip();
        String id = links.accountOf(token);
        String hash = hashes.hash(reset.password());
        transactions.runAs(Tenant.account(id), () -> {
            Account account = accounts.getLockedById(id);
            account.changePassword(hash);
            // Emails are not verified, so whoever linked a wallet may have been a squatter, or a thief.
            account.showWallet(null);
            accounts.unlinkWallets(id);
            links.redeem(token);
            links.revokeAll(id);
            sessions.endAll(id);
            sessions.disconnectApps();
            audit.record(caller, "account.password_reset", id);
        });
    }
}
