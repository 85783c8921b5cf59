package dev.maquette.api.account;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Inbox;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestWallet;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PasswordsTest {
    private static final String NEW = "staple of the week";

    private final String email = Client.newEmail();
    private final Client stranger = Client.anonymous();
    private final Client user = Client.anonymous().register(email);
    private final Inbox inbox = new Inbox(email);

    @Test
    void aChangeNeedsTheOldPasswordAndEndsOtherSessions() {
        Client phone = stranger.withCookieOf(login(stranger, Client.PASSWORD));
        String change = "/api/auth/change-password";

        user.post(change, Map.of("current_password", "a guess", "new_password", NEW))
                .refused(403, "FORBIDDEN");
        user.post(change, Map.of("current_password", Client.PASSWORD, "new_password", "short"))
                .invalid("new_password");
        user.post(change, Map.of("current_password", Client.PASSWORD, "new_password", NEW))
                .expect(200);

        user.get("/api/auth/me").expect(200);
        phone.get("/api/auth/me").expect(401);
        login(stranger, Client.PASSWORD).expect(401);
        login(stranger, NEW).expect(200);
    }

    @Test
    void aMailedLinkResetsThePasswordOnce() throws Exception {
        Inbox nobody = new Inbox(Client.newEmail());
        assertThat(forgot(nobody.address()).body()).isEqualTo(forgot(email).body());
        String earlier = inbox.token(1);
        forgot(email);
        String token = inbox.token(2);

        reset(token, "short").invalid("password");
        assertThat(AtOnce.send(3, index -> reset(token, NEW)))
                .extracting(Answer::status)
                .containsExactlyInAnyOrder(200, 400, 400);

        reset(earlier, "yet another one").invalid("token");
        user.get("/api/auth/me").expect(401);
        login(stranger, NEW).expect(200);
        assertThat(nobody.messages()).isEmpty();
    }

    @Test
    void aResetShutsOutWhoeverLinkedAWallet() throws Exception {
        TestWallet wallet = TestWallet.ethereum();
        wallet.linkTo(user).expect(201);
        forgot(email);
        reset(inbox.token(1), NEW).expect(200);

        Answer holder = login(stranger, NEW).expect(200);
        assertThat(holder.json().at("/user/wallet_address").isNull()).isTrue();
        assertThat(wallet.signIn().userId()).isNotEqualTo(holder.text("/user/id"));
    }

    @Test
    void aLinkLapsesAfterAnHour() throws Exception {
        forgot(email);
        String token = inbox.token(1);

        TestServer.CLOCK.advance(Duration.ofMinutes(61));

        reset(token, NEW).invalid("token");
        login(stranger, Client.PASSWORD).expect(200);
    }

    @Test
    void guessingIsCutOffWithoutLockingTheHolderOut() {
        assertThat(AtOnce.send(14, index -> login(stranger, "guess " + index)))
                .filteredOn(answer -> answer.status() == 401)
                .hasSize(10);
        Answer refused = login(stranger, Client.PASSWORD).refused(429, "RATE_LIMITED");

        login(Client.anonymous(), Client.PASSWORD).expect(200);
        TestServer.CLOCK.advance(Duration.ofSeconds(Long.parseLong(refused.header("Retry-After"))));
        login(stranger, Client.PASSWORD).expect(200);
    }

    @Test
    void guessingFromManyAddressesIsCutOffToo() {
        assertThat(IntStream.range(0, 60)
                        .map(index -> login(Client.anonymous(), "guess").status())
                        .boxed()
                        .toList())
                .startsWith(Collections.nCopies(50, 401).toArray(Integer[]::new))
                .contains(429);
    }

    @Test
    void rightPasswordsAreNotCountedAsGuesses() {
        IntStream.range(0, 12)
                .forEach(attempt -> login(stranger, Client.PASSWORD).expect(200));
    }

    private Answer forgot(String address) {
        return stranger.post("/api/auth/forgot-password", Map.of("email", address))
                .expect(200);
    }

    private Answer reset(String token, String password) {
        return stranger.post("/api/auth/reset-password", Map.of("token", token, "password", password));
    }

    private Answer login(Client from, String password) {
        return from.post("/api/auth/login", Map.of("email", email, "password", password));
    }
}
