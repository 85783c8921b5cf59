package dev.maquette.api.wallet;

import dev.maquette.api.http.Ok;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.wallet.Wallet;
import dev.maquette.domain.wallet.Wallets;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** An account's wallets. */
@RestController
@RequestMapping("/api/auth/wallets")
@Tag(name = "Wallets")
class WalletController {
    private final Wallets wallets;

    WalletController(Wallets wallets) {
        this.wallets = wallets;
    }

    @GetMapping
    @Access(Scope.PROFILE)
    @Operation(
            operationId = "listWallets",
            summary = "List your wallets",
            description = "Gives the wallets that sign in to your account.")
    Wallets.WalletList list(Caller caller, Paging paging) {
        return wallets.list(caller, paging);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Access(
            cookieOnly = true,
            refusals = {ErrorCode.CONFLICT, ErrorCode.PLAN_LIMIT, ErrorCode.CHAIN_NOT_SUPPORTED, ErrorCode.CHAIN_ERROR})
    @Operation(
            operationId = "linkWallet",
            summary = "Link a wallet",
            description = "Takes a message as for signing in. From then on, the wallet signs in to this account.")
    Wallet link(Caller caller, @RequestBody Wallets.WalletLink link) {
        return wallets.link(caller, link);
    }

    @DeleteMapping("/{address}")
    @Access(cookieOnly = true, refusals = ErrorCode.CONFLICT)
    @Operation(
            operationId = "unlinkWallet",
            summary = "Unlink a wallet",
            description = "Also ends the other sessions that it opened. An account's last way in cannot be unlinked.")
    Ok unlink(
            Caller caller,
            @Parameter(description = "The wallet's address.", example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
                    @PathVariable
                    String address) {
        wallets.unlink(caller, address);
        return Ok.OK;
    }
}
