package dev.maquette.api.account;

import dev.maquette.api.http.Ok;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.account.PasswordChanges;
import dev.maquette.domain.account.ResetLinks;
import dev.maquette.domain.account.User;
import dev.maquette.domain.request.ErrorCode;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Setting, changing and resetting a password. */
@RestController
@RequestMapping("/api/auth")
@Tag(name = "Accounts")
class PasswordController {
    @Schema(description = "The account as it now is.")
    record ChangedAccount(User user) {}

    private final PasswordChanges passwords;
    private final ResetLinks links;

    PasswordController(PasswordChanges passwords, ResetLinks links) {
        this.passwords = passwords;
        this.links = links;
    }

    @PostMapping("/add-email")
    @Access(cookieOnly = true, refusals = ErrorCode.CONFLICT)
    @Operation(
            operationId = "addEmail",
            summary = "Add an email and a password",
            description = "Gives an account that a wallet opened a second way in.")
    ChangedAccount addEmail(Caller caller, @RequestBody PasswordChanges.FirstEmail first) {
        return new ChangedAccount(passwords.addEmail(caller, first));
    }

    @PostMapping("/change-password")
    @Access(cookieOnly = true, refusals = ErrorCode.CONFLICT)
    @Operation(
            operationId = "changePassword",
            summary = "Change your password",
            description =
                    "Replaces the password and ends the account's other sessions, reset links and connected apps.")
    Ok change(Caller caller, @RequestBody PasswordChanges.PasswordChange change) {
        passwords.change(caller, change);
        return Ok.OK;
    }

    @PostMapping("/forgot-password")
    @Access(anonymous = true, refusals = ErrorCode.MAIL_NOT_CONFIGURED)
    @Operation(
            operationId = "forgotPassword",
            summary = "Ask for a reset link",
            description =
                    "Mails a link that works once, for an hour. The answer does not tell whether the account exists.")
    Ok forgot(@RequestBody ResetLinks.ResetRequest request) {
        links.request(request);
        return Ok.OK;
    }

    @PostMapping("/reset-password")
    @Access(anonymous = true)
    @Operation(
            operationId = "resetPassword",
            summary = "Set a password by a reset link",
            description =
                    "Replaces the password, ends every session and connected app, and unlinks every wallet. Sign in"
                            + " afterwards.")
    Ok reset(Caller caller, @RequestBody PasswordChanges.PasswordReset reset) {
        passwords.reset(caller, reset);
        return Ok.OK;
    }
}
