package dev.maquette.api.wallet;

import dev.maquette.api.account.SignIn;
import dev.maquette.api.openapi.Access;
import dev.maquette.api.security.SessionCookie;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.wallet.ChainType;
import dev.maquette.domain.wallet.WalletChallenges;
import dev.maquette.domain.wallet.WalletChallenges.WalletChallenge;
import dev.maquette.domain.wallet.WalletChallenges.WalletChallengeRequest;
import dev.maquette.domain.wallet.WalletSignIn;
import dev.maquette.domain.wallet.WalletSignIn.WalletLogin;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.http.CacheControl;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Signing in with Ethereum and with Solana. */
@RestController
@RequestMapping("/api/auth")
@Tag(name = "Wallets", description = "Signing in with a wallet, and the wallets and keys of accounts and agents.")
class WalletSignInController {
    private static final String ADDRESS = "The wallet's address, to have the whole `message` written.";
    private static final String NONCE = "Gives a nonce for one sign-in or link. No cookie ties it to the caller.";
    private static final String VERIFY =
            " Sets the session cookie. A new wallet gets an account and a personal workspace, as in registering.";

    private final WalletChallenges challenges;
    private final WalletSignIn wallets;
    private final SessionCookie cookie;

    WalletSignInController(WalletChallenges challenges, WalletSignIn wallets, SessionCookie cookie) {
        this.challenges = challenges;
        this.wallets = wallets;
        this.cookie = cookie;
    }

    @GetMapping("/siwe/nonce")
    @Access(anonymous = true, refusals = ErrorCode.CHAIN_NOT_SUPPORTED)
    @Operation(operationId = "getSiweNonce", summary = "Get a nonce for an Ethereum wallet", description = NONCE)
    ResponseEntity<WalletChallenge> ethereumNonce(
            @Parameter(description = ADDRESS) @RequestParam(required = false) @Nullable String address,
            @Parameter(description = "The wallet's chain; 1 unless given.", example = "8453")
                    @RequestParam(name = "chain_id", required = false)
                    @Nullable
                    Long chainId) {
        return challenge(ChainType.EVM, new WalletChallengeRequest(address, chainId));
    }

    @PostMapping("/siwe")
    @Access(
            anonymous = true,
            refusals = {ErrorCode.FORBIDDEN, ErrorCode.CHAIN_NOT_SUPPORTED})
    @Operation(
            operationId = "startSiwe",
            summary = "Start signing in with Ethereum",
            description = "The same as `GET /api/auth/siwe/nonce`.")
    ResponseEntity<WalletChallenge> startEthereum(
            @RequestBody(required = false) @Nullable WalletChallengeRequest request) {
        return challenge(ChainType.EVM, request);
    }

    @PostMapping("/siwe/verify")
    @Access(
            anonymous = true,
            refusals = {
                ErrorCode.FORBIDDEN,
                ErrorCode.NOT_FOUND,
                ErrorCode.CONFLICT,
                ErrorCode.CHAIN_NOT_SUPPORTED,
                ErrorCode.CHAIN_ERROR
            })
    @Operation(
            operationId = "verifySiwe",
            summary = "Sign in with Ethereum",
            description = "Takes an ERC-4361 message, signed by a key or a contract wallet." + VERIFY)
    SignIn verifyEthereum(Caller caller, @RequestBody WalletLogin login, HttpServletResponse response) {
        return SignIn.welcome(wallets.signIn(caller, ChainType.EVM, login), cookie, response);
    }

    @GetMapping("/siws/nonce")
    @Access(anonymous = true)
    @Operation(operationId = "getSiwsNonce", summary = "Get a nonce for a Solana wallet", description = NONCE)
    ResponseEntity<WalletChallenge> solanaNonce(
            @Parameter(description = ADDRESS) @RequestParam(required = false) @Nullable String address) {
        return challenge(ChainType.SOLANA, new WalletChallengeRequest(address, null));
    }

    @PostMapping("/siws")
    @Access(anonymous = true, refusals = ErrorCode.FORBIDDEN)
    @Operation(
            operationId = "startSiws",
            summary = "Start signing in with Solana",
            description = "The same as `GET /api/auth/siws/nonce`.")
    ResponseEntity<WalletChallenge> startSolana(
            @RequestBody(required = false) @Nullable WalletChallengeRequest request) {
        return challenge(ChainType.SOLANA, request);
    }

    @PostMapping("/siws/verify")
    @Access(
            anonymous = true,
            refusals = {ErrorCode.FORBIDDEN, ErrorCode.NOT_FOUND, ErrorCode.CONFLICT})
    @Operation(
            operationId = "verifySiws",
            summary = "Sign in with Solana",
            description = "Takes a Sign In With Solana message that has a nonce." + VERIFY)
    SignIn verifySolana(Caller caller, @RequestBody WalletLogin login, HttpServletResponse response) {
        return SignIn.welcome(wallets.signIn(caller, ChainType.SOLANA, login), cookie, response);
    }

    private ResponseEntity<WalletChallenge> challenge(ChainType type, @Nullable WalletChallengeRequest request) {
        return ResponseEntity.ok()
                .cacheControl(CacheControl.noStore())
                .body(challenges.issue(type, request == null ? new WalletChallengeRequest(null, null) : request));
    }
}
