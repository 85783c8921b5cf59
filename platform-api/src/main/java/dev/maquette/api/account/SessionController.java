package dev.maquette.api.account;

import dev.maquette.api.http.Ok;
import dev.maquette.api.openapi.Access;
import dev.maquette.api.security.SessionCookie;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.account.Accounts;
import dev.maquette.domain.account.Sessions;
import dev.maquette.domain.account.User;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Versioned;
import dev.maquette.domain.signup.Signup;
import dev.maquette.domain.workspace.WorkspaceSummary;
import dev.maquette.domain.workspace.Workspaces;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Registering, signing in and signing out. */
@RestController
@RequestMapping("/api/auth")
@Tag(name = "Accounts", description = "Registering, signing in and out, and passwords.")
class SessionController {
    @Schema(description = "Who is calling, and where.")
    record Me(
            User user,

            @Schema(description = "The workspace in which this request acts; null if you are in none.") @Nullable
            WorkspaceSummary workspace,

            @Schema(description = "What this credential may do there.", example = "[\"avatars:read\"]")
            List<Scope> scopes)
            implements Versioned {
        @Override
        public long revision() {
            return user.revision();
        }

        @Override
        public boolean expires() {
            return true;
        }
    }

    @Schema(description = "The session of this cookie, and its account.")
    record CurrentSession(User user, Sessions.Session session) {}

    private final Signup signup;
    private final Accounts accounts;
    private final Sessions sessions;
    private final Workspaces workspaces;
    private final SessionCookie cookie;

    SessionController(
            Signup signup, Accounts accounts, Sessions sessions, Workspaces workspaces, SessionCookie cookie) {
        this.signup = signup;
        this.accounts = accounts;
        this.sessions = sessions;
        this.workspaces = workspaces;
        this.cookie = cookie;
    }

    @PostMapping("/register")
    @ResponseStatus(HttpStatus.CREATED)
    @Access(
            anonymous = true,
            refusals = {ErrorCode.FORBIDDEN, ErrorCode.NOT_FOUND, ErrorCode.CONFLICT})
    @Operation(
            operationId = "register",
            summary = "Open an account",
            description = "Makes an account with a personal workspace and signs it in. With an invitation's `token`"
                    + " the account also joins that workspace.")
    SignIn register(Caller caller, @RequestBody Signup.Registration registration, HttpServletResponse response) {
        return SignIn.welcome(signup.register(caller, registration), cookie, response);
    }

    @PostMapping("/login")
    @Access(anonymous = true, refusals = ErrorCode.FORBIDDEN)
    @Operation(
            operationId = "login",
            summary = "Sign in",
            description = "Sets an HttpOnly session cookie that lasts 30 days. Wrong passwords have a strict budget.")
    SignIn login(Caller caller, @RequestBody Sessions.Login login, HttpServletResponse response) {
        return SignIn.welcome(sessions.signIn(caller, login), cookie, response);
    }

    @GetMapping("/me")
    @Access(Scope.PROFILE)
    @Operation(
            operationId = "getMe",
            summary = "See who you are",
            description = "Gives the account behind the cookie or key, the workspace in which it acts, and its scopes.")
    Me me(Caller caller) {
        return describe(caller, accounts.of(caller));
    }

    @PatchMapping("/me")
    @Access(cookieOnly = true)
    @Operation(
            operationId = "updateMe",
            summary = "Change your name",
            description = "Changes the name that other members see.")
    Me update(Caller caller, @RequestBody Accounts.ProfileChange change, Precondition precondition) {
        return describe(caller, accounts.change(caller, change, precondition));
    }

    private Me describe(Caller caller, User user) {
        return new Me(
                user,
                caller.workspaceId().map(id -> workspaces.get(caller, id)).orElse(null),
                caller.scopes().stream().filter(caller::can).sorted().toList());
    }

    @GetMapping("/session")
    @Access(cookieOnly = true)
    @Operation(
            operationId = "getSession",
            summary = "See your session",
            description = "Says when this sign-in began and when it ends.")
    CurrentSession session(Caller caller) {
        Sessions.Session session = sessions.current(caller);
        return new CurrentSession(accounts.of(caller), session);
    }

    @DeleteMapping("/session")
    @Access(anonymous = true, cookieOnly = true)
    @Operation(
            operationId = "deleteSession",
            summary = "End your session",
            description = "The same as `POST /api/auth/logout`.")
    Ok endSession(Caller caller, HttpServletResponse response) {
        return logout(caller, response);
    }

    @PostMapping("/logout")
    @Access(anonymous = true, cookieOnly = true)
    @Operation(
            operationId = "logout",
            summary = "Sign out",
            description =
                    "Ends this session on the server and clears its cookie. Succeeds too if it had ended already.")
    Ok logout(Caller caller, HttpServletResponse response) {
        sessions.signOut(caller);
        cookie.clear(response);
        return Ok.OK;
    }

    @PostMapping("/logout-everywhere")
    @Access(cookieOnly = true)
    @Operation(
            operationId = "logoutEverywhere",
            summary = "Sign out everywhere",
            description =
                    "Ends every session of the account, this one too, and disconnects its OAuth apps. API keys go on"
                            + " working.")
    Ok logoutEverywhere(Caller caller, HttpServletResponse response) {
        sessions.signOutEverywhere(caller);
        cookie.clear(response);
        return Ok.OK;
    }
}
