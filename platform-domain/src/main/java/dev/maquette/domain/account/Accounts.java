package dev.maquette.domain.account;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Service;

/** Makes, finds and renames accounts. */
@Service
public class Accounts {
    /** What a person may change about themselves. */
    @Schema(description = "The fields of an account to change.")
    public record ProfileChange(
            @Schema(description = "The name that other members see.", example = "Owner") @NotBlank @Size(max = 100)
            String displayName) {}

    private final AccountRepository accounts;
    private final Transactions transactions;
    private final Audit audit;
    private final Clock clock;

    Accounts(AccountRepository accounts, Transactions transactions, Audit audit, Clock clock) {
        this.accounts = accounts;
        this.transactions = transactions;
        this.audit = audit;
        this.clock = clock;
    }

    /** Adds an account within its own tenant's transaction. */
    public User add(String id, String email, @Nullable String displayName, String passwordHash) {
        return claim(email, () -> new Account(id, email, nameOf(email, displayName), passwordHash, clock.instant()));
    }

    /** Adds an account that has only a wallet, within its own tenant's transaction. */
    public User addForWallet(String id, String address, @Nullable String displayName) {
        String name = displayName == null || displayName.isBlank()
                ? address.substring(0, 6) + "…" + address.substring(address.length() - 4)
                : displayName.strip();
        return accounts.saveAndFlush(Account.ofWallet(id, address, name, clock.instant()))
                .toUser();
    }

    /** Stores an account under an email that no other has. */
    User claim(String email, Supplier<Account> holder) {
        Refusal taken = new Refusal(
                ErrorCode.CONFLICT,
                "An account with this email exists. Sign in, or reset its password.",
                List.of(new Refusal.Detail("email", "is taken")));
        if (accounts.idOfEmail(email).isPresent()) {
            throw taken;
        }
        try {
            return accounts.saveAndFlush(holder.get()).toUser();
        } catch (DataIntegrityViolationException lostRace) {
            throw taken;
        }
    }

    /** Gives the name that a person chose, or else the first part of their address. */
    public static String nameOf(String email, @Nullable String chosen) {
        return chosen == null || chosen.isBlank() ? email.substring(0, email.indexOf('@')) : chosen.strip();
    }

    /** Holds an account until its transaction ends, so that its ways in change one at a time. */
    public User lock(String id) {
        return accounts.getLockedById(id).toUser();
    }

    /** Sets the wallet that an account shows, within its transaction. */
    public void showWallet(String id, @Nullable String address) {
        accounts.getLockedById(id).showWallet(address);
    }

    public boolean hasEmail(String email) {
        return transactions.withoutTenant(() -> accounts.idOfEmail(email)).isPresent();
    }

    public boolean anyExists() {
        return transactions.withoutTenant(accounts::anyExists);
    }

    /** Gives the caller's own account. A key needs the {@code profile} scope. */
    public User of(Caller caller) {
        if (caller.kind() != Caller.Kind.SESSION) {
            caller.require(Scope.PROFILE);
        }
        return transactions.as(
                Tenant.account(caller.subject()),
                () -> accounts.findById(caller.subject()).orElseThrow().toUser());
    }

    public User change(Caller caller, ProfileChange change, Precondition precondition) {
        String id = caller.requireSession();
        Inputs.check(change);
        return transactions.as(Tenant.account(id), () -> {
            Account account = accounts.getLockedById(id);
            precondition.check(account.revision());
            account.rename(change.displayName());
            audit.record(caller, "account.renamed", id);
            return account.toUser();
        });
    }
}
