package dev.maquette.domain.account;

import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.mail.EmailAddresses;
import dev.maquette.domain.mail.Mail;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Mails the links with which a forgotten password is replaced. Each works once, for an hour. */
@Service
public class ResetLinks {
    private static final Duration LIFETIME = Duration.ofHours(1);
    private static final Budget MAILS = new Budget("reset mails for this email", 5, Duration.ofHours(1));

    /** Whose password was forgotten. */
    @Schema(description = "The account whose password was forgotten.")
    public record ResetRequest(
            @Schema(description = "Where to send the link.", example = "owner@example.com")
            @NotNull
            @Size(max = EmailAddresses.LONGEST)
            @Pattern(regexp = EmailAddresses.FORM, message = EmailAddresses.FORM_ADVICE)
            String email) {}

    private final AccountRepository accounts;
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final RateLimits limits;
    private final Mail mail;
    private final Site site;
    private final Clock clock;

    ResetLinks(
            AccountRepository accounts,
            Transactions transactions,
            JdbcClient jdbc,
            RateLimits limits,
            Mail mail,
            Site site,
            Clock clock) {
        this.accounts = accounts;
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.limits = limits;
        this.mail = mail;
        this.site = site;
        this.clock = clock;
    }

    /** Sends a link if the account exists, and answers the same if it does not. */
    public void request(ResetRequest request) {
        Inputs.check(request);
        if (!mail.available()) {
            throw new Refusal(
                    ErrorCode.MAIL_NOT_CONFIGURED,
                    "This instance sends no mail. Ask its operator to run `maquette admin accounts reset-password`.");
        }
        String email = EmailAddresses.normal(request.email());
        limits.spend(MAILS, email, 1);
        transactions.withoutTenant(() -> accounts.idOfEmail(email)).ifPresent(id -> send(id, email));
    }

    private void send(String accountId, String email) {
        String token = Tokens.next("rst_");
        transactions.runAs(
                Tenant.account(accountId),
                () -> jdbc.sql("insert into password_reset (token_hash, account_id, expires_at) values (?, ?, ?)")
                        .params(
                                Tokens.hash(token),
                                accountId,
                                Timestamp.from(clock.instant().plus(LIFETIME)))
                        .update());
        mail.send(email, "Reset your Maquette password", """
            Someone asked to reset the password of your Maquette account.
            Open this link within an hour to choose a new one. That also unlinks its wallets, if it has any:

            %s

            If it was not you, ignore this mail. Your password stays as it is.
            """.formatted(site.url("/reset-password?token=" + token)));
    }

    String accountOf(String token) {
        return jdbc.sql("select * from account_of_reset(?)")
                .param(Tokens.hash(token))
                .query(String.class)
                .optional()
                .orElseThrow(ResetLinks::spent);
    }

    void redeem(String token) {
        int redeemed = jdbc.sql("delete from password_reset where token_hash = ? and expires_at > ?")
                .params(Tokens.hash(token), Timestamp.from(clock.instant()))
                .update();
        if (redeemed == 0) {
            throw spent();
        }
    }

    void revokeAll(String accountId) {
        jdbc.sql("delete from password_reset where account_id = ?")
                .param(accountId)
                .update();
    }

    private static Refusal spent() {
        return Refusal.invalid("token", "is unknown, used or older than an hour. Ask for a new link");
    }
}
