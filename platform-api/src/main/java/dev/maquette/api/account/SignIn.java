package dev.maquette.api.account;

import dev.maquette.api.security.SessionCookie;
import dev.maquette.domain.account.Sessions;
import dev.maquette.domain.account.User;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletResponse;

/** The answer to every way of signing in. */
@Schema(description = "The account that is now signed in. The answer also sets its session cookie.")
public record SignIn(User user) {
    /** Sets the new session's cookie, and gives the body that goes with it. */
    public static SignIn welcome(Sessions.SignedIn signedIn, SessionCookie cookie, HttpServletResponse response) {
        cookie.set(response, signedIn.token());
        return new SignIn(signedIn.user());
    }
}
