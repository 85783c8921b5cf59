package dev.maquette.domain.wallet;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.account.Accounts;
import dev.maquette.domain.account.Sessions;
import dev.maquette.domain.account.User;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.signup.Signup;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Signs a wallet's holder in, and opens an account for a wallet that has none. */
@Service
public class WalletSignIn {
    /** What a wallet's holder signs in with. */
    @Schema(description = "A signed sign-in message.")
    public record WalletLogin(
            @Schema(description = "The very text that was signed.") @NotNull @Size(max = Proofs.LONGEST_MESSAGE)
            String message,

            @Schema(description = "Ethereum's in hex; Solana's in base58, base64 or hex.") @NotNull
            String signature,

            @Schema(
                    description =
                            "For a new account, the name that other members see; the address in short unless given.",
                    example = "Owner")
            @Size(max = 100)
            @Nullable
            String displayName,

            @Schema(
                    description = "The `token` of an invitation or first-account link. A new account needs one unless"
                            + " sign-up is open.",
                    example = "join_4fTq8LmZ0aXc7VbN2kRw9YsH5dJg1PeU")
            @JsonAlias({"invite_token", "invitation_token"})
            @Size(max = 200)
            @Nullable
            String token) {}

    private final Proofs proofs;
    private final WalletRows wallets;
    private final Signup signup;
    private final Accounts accounts;
    private final Sessions sessions;
    private final Transactions transactions;
    private final Audit audit;

    WalletSignIn(
            Proofs proofs,
            WalletRows wallets,
            Signup signup,
            Accounts accounts,
            Sessions sessions,
            Transactions transactions,
            Audit audit) {
        this.proofs = proofs;
        this.wallets = wallets;
        this.signup = signup;
        this.accounts = accounts;
        this.sessions = sessions;
        this.transactions = transactions;
        this.audit = audit;
    }

    public Sessions.SignedIn signIn(Caller caller, ChainType type, WalletLogin login) {
        Inputs.check(login);
        Proofs.Proof proof = proofs.check(type, login.message(), login.signature());
        Optional<String> known = accountOf(proof);
        if (known.isEmpty()) {
            try {
                return signup.registerWallet(caller, login.token(), id -> found(id, proof, login));
            } catch (Refusal refusal) {
                // Another request may have opened this wallet's account meanwhile.
                known = Optional.of(accountOf(proof).orElseThrow(() -> refusal));
            }
        }
        String accountId = known.orElseThrow();
        // Before the nonce is spent, so that the same signature serves again without the token.
        signup.checkInvitation(
                login.token(), () -> transactions.as(Tenant.account(accountId), () -> accounts.lock(accountId)));
        Sessions.SignedIn signedIn = enter(caller, accountId, proof);
        signup.join(caller, signedIn.user(), login.token());
        return signedIn;
    }

    private Sessions.SignedIn enter(Caller caller, String accountId, Proofs.Proof proof) {
        return transactions.as(Tenant.account(accountId), () -> {
            User user = accounts.lock(accountId);
            proofs.spend(proof);
            if (!accountOf(proof).equals(Optional.of(accountId))) {
                throw new Refusal(ErrorCode.UNAUTHORIZED, "This wallet has just been unlinked from its account.");
            }
            audit.record(caller, "account.signed_in", accountId, proof.address());
            return sessions.open(user, proof.address());
        });
    }

    private User found(String accountId, Proofs.Proof proof, WalletLogin login) {
        proofs.spend(proof);
        User user = accounts.addForWallet(accountId, proof.address(), login.displayName());
        if (!wallets.add(proof)) {
            throw Wallets.taken();
        }
        return user;
    }

    private Optional<String> accountOf(Proofs.Proof proof) {
        return wallets.accountOf(proof.address(), proof.chainId());
    }
}
