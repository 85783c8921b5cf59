package dev.maquette.domain.wallet;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.account.Accounts;
import dev.maquette.domain.account.Sessions;
import dev.maquette.domain.account.User;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** Lists, links and unlinks an account's wallets. An account always keeps a way in. */
@Service
public class Wallets {
    private static final int MOST = 20;

    /** A wallet's proof that its holder is the caller. */
    @Schema(description = "A sign-in message, Ethereum's or Solana's, signed by the wallet to link.")
    public record WalletLink(
            @Schema(description = "The very text that was signed.") @NotNull @Size(max = Proofs.LONGEST_MESSAGE)
            String message,

            @Schema(description = "Ethereum's in hex; Solana's in base58, base64 or hex.") @NotNull
            String signature) {}

    /** One page of wallets. */
    @Schema(description = "A page of the account's wallets, oldest first.")
    public record WalletList(List<Wallet> wallets, long total, int limit, int offset) {}

    private final WalletRows wallets;
    private final Proofs proofs;
    private final Accounts accounts;
    private final Sessions sessions;
    private final Chains chains;
    private final Transactions transactions;
    private final Audit audit;

    Wallets(
            WalletRows wallets,
            Proofs proofs,
            Accounts accounts,
            Sessions sessions,
            Chains chains,
            Transactions transactions,
            Audit audit) {
        this.wallets = wallets;
        this.proofs = proofs;
        this.accounts = accounts;
        this.sessions = sessions;
        this.chains = chains;
        this.transactions = transactions;
        this.audit = audit;
    }

    /** Lists the caller's own. A key needs the {@code profile} scope. */
    public WalletList list(Caller caller, Paging paging) {
        if (caller.kind() != Caller.Kind.SESSION) {
            caller.require(Scope.PROFILE);
        }
        List<Wallet> all = transactions.as(Tenant.account(caller.subject()), wallets::own);
        return new WalletList(paging.of(all), all.size(), paging.limit(), paging.offset());
    }

    /** Tells whether an account has proved that it holds an address on a chain. */
    public boolean isLinked(String accountId, String address, long chainId) {
        return wallets.accountOf(address, chainId).equals(Optional.of(accountId));
    }

    public Wallet link(Caller caller, WalletLink link) {
        String accountId = caller.requireSession();
        Inputs.check(link);
        boolean solana = link.message().lines().limit(1).anyMatch(line -> line.endsWith(ChainType.SOLANA.greeting()));
        try {
            Proofs.Proof proof =
                    proofs.check(solana ? ChainType.SOLANA : ChainType.EVM, link.message(), link.signature());
            return transactions.as(Tenant.account(accountId), () -> add(caller, proof));
        } catch (Refusal refusal) {
            // A 401 would tell the client that its session had ended.
            throw refusal.code() == ErrorCode.UNAUTHORIZED && !refusal.details().isEmpty()
                    ? Refusal.invalid(refusal.details())
                    : refusal;
        }
    }

    private Wallet add(Caller caller, Proofs.Proof proof) {
        sessions.requireFitToChangeWaysIn(caller, accounts.lock(caller.subject()));
        proofs.spend(proof);
        if (!wallets.add(proof)) {
            throw taken();
        }
        List<Wallet> all = wallets.own();
        if (all.size() > MOST) {
            throw new Refusal(ErrorCode.PLAN_LIMIT, "An account has at most " + MOST + " wallets. Unlink one first.");
        }
        accounts.showWallet(caller.subject(), all.getFirst().address());
        audit.record(caller, "wallet.linked", proof.address());
        return all.getLast();
    }

    /** Unlinks an address on all its chains, and ends the other sessions that it opened. */
    public void unlink(Caller caller, String text) {
        String accountId = caller.requireSession();
        String address = ChainType.EVM.address(text).orElse(text);
        transactions.runAs(Tenant.account(accountId), () -> {
            User user = accounts.lock(accountId);
            sessions.requireFitToChangeWaysIn(caller, user);
            List<Wallet> all = wallets.own();
            List<Wallet> rest =
                    all.stream().filter(kept -> !kept.address().equals(address)).toList();
            if (rest.size() == all.size()) {
                throw new Refusal(
                        ErrorCode.NOT_FOUND, "No wallet of yours has this address. GET /api/auth/wallets lists them.");
            }
            if (user.email() == null && rest.stream().noneMatch(this::canSignIn)) {
                throw new Refusal(
                        ErrorCode.CONFLICT,
                        "This wallet is the last way in to the account. Link another, or add an email and a password,"
                                + " before you unlink it.");
            }
            wallets.remove(address);
            accounts.showWallet(
                    accountId, rest.isEmpty() ? null : rest.getFirst().address());
            sessions.endOthersOf(caller, address);
            audit.record(caller, "wallet.unlinked", address);
        });
    }

    /** A contract wallet can be asked only while its chain is set up. */
    private boolean canSignIn(Wallet wallet) {
        return wallet.chainId() == null || chains.find(wallet.chainId()).isPresent();
    }

    static Refusal taken() {
        return new Refusal(
                ErrorCode.CONFLICT,
                "This wallet is linked to an account already. To move it, sign in with it, give that account another"
                        + " wallet or an email, and unlink it there.");
    }
}
