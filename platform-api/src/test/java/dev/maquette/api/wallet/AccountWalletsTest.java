package dev.maquette.api.wallet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.App;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestWallet;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.wallet.Wallets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class AccountWalletsTest {
    private static final String WALLETS = "/api/auth/wallets";

    private final TestWallet wallet = TestWallet.ethereum();

    private static String invitation(Client owner, String email, String role) {
        return owner.post(
                        "/api/workspaces/" + owner.workspaceId() + "/invitations", Map.of("email", email, "role", role))
                .expect(201)
                .text("/token");
    }

    @Test
    void aLinkedWalletSignsInUntilItIsUnlinked() {
        Client account = Client.register();
        TestWallet solana = TestWallet.solana();
        assertThat(wallet.linkTo(account).expect(201).text("/is_primary")).isEqualTo("true");
        assertThat(solana.linkTo(account).expect(201).text("/chain_type")).isEqualTo("solana");
        Client byWallet = wallet.signIn();
        Client bySolana = solana.signIn();
        assertThat(byWallet.userId()).isEqualTo(account.userId());

        account.delete(WALLETS + "/" + wallet.address().toLowerCase(Locale.ROOT))
                .expect(200);
        byWallet.get("/api/auth/me").expect(401);
        assertThat(bySolana.get("/api/auth/me").text("/user/wallet_address")).isEqualTo(solana.address());
        assertThat(account.get(WALLETS).json().findValuesAsString("address")).containsExactly(solana.address());
        assertThat(wallet.signIn().userId()).isNotEqualTo(account.userId());
        account.delete(WALLETS + "/" + wallet.address()).refused(404, "NOT_FOUND");
    }

    @Test
    void linkingTakesAFreshProofOfAFreeWallet() {
        Client account = Client.register();
        account.post(WALLETS, TestWallet.ethereum().signed(wallet.message())).invalid("signature");
        Map<String, String> used = wallet.proof();
        wallet.verify(used).expect(200);
        account.post(WALLETS, used).invalid("message");
        wallet.linkTo(account).refused(409, "CONFLICT");
    }

    @Test
    void ofAccountsThatRaceForAWalletOneGetsIt() {
        List<Client> accounts = Stream.generate(Client::register).limit(4).toList();
        assertThat(AtOnce.send(4, index -> wallet.linkTo(accounts.get(index))))
                .extracting(Answer::status)
                .containsExactlyInAnyOrder(201, 409, 409, 409);
    }

    @Test
    void anAccountHasAtMostTwenty() {
        Client account = wallet.signIn();
        assertThat(AtOnce.send(20, index -> TestWallet.ethereum().linkTo(account)))
                .extracting(Answer::status)
                .containsOnly(201, 403)
                .containsOnlyOnce(403);
    }

    @Test
    void theLastWayInStaysAlsoInARace() {
        Client account = wallet.signIn();
        List<TestWallet> all = List.of(wallet, TestWallet.solana(), TestWallet.ethereum(), TestWallet.ethereum());
        all.subList(1, 4).forEach(other -> other.linkTo(account).expect(201));
        assertThat(AtOnce.send(
                        4,
                        index -> account.delete(WALLETS + "/" + all.get(index).address())))
                .extracting(Answer::status)
                .containsExactlyInAnyOrder(200, 200, 200, 409);
        assertThat(account.get(WALLETS).text("/wallets/0/address"))
                .isEqualTo(account.get("/api/auth/me").text("/user/wallet_address"));
    }

    @Test
    void aContractOnAChainThatIsGoneIsNoWayIn() {
        Client account = wallet.signIn();
        String contract = wallet.contract().linkTo(account).expect(201).text("/address");
        TestServer.get()
                .owner()
                .sql("update account_wallet set chain_id = 8453 where address = ?")
                .param(contract)
                .update();
        account.delete(WALLETS + "/" + wallet.address()).refused(409, "CONFLICT");
    }

    @Test
    void anEmailAndAPasswordAreASecondWayIn() {
        Client account = wallet.signIn();
        account.post("/api/auth/change-password", Map.of("current_password", "x", "new_password", Client.PASSWORD))
                .refused(409, "CONFLICT");
        String taken = Client.newEmail();
        Client.anonymous().register(taken);
        account.post("/api/auth/add-email", Map.of("email", taken, "password", Client.PASSWORD))
                .refused(409, "CONFLICT");
        account.post("/api/auth/add-email", Map.of("email", Client.newEmail(), "password", "short"))
                .invalid("password");

        Map<String, String> login = Map.of("email", Client.newEmail(), "password", Client.PASSWORD);
        assertThat(account.post("/api/auth/add-email", login).expect(200).text("/user/email"))
                .isEqualTo(login.get("email"));
        account.delete(WALLETS + "/" + wallet.address()).expect(200);
        JsonNode user = Client.anonymous()
                .post("/api/auth/login", login)
                .expect(200)
                .json()
                .get("user");
        assertThat(user.get("id").asString()).isEqualTo(account.userId());
        assertThat(user.get("wallet_address").isNull()).isTrue();
    }

    @Test
    void aMemberWithoutAnEmailIsKnownByTheirWallet() {
        Client owner = Client.register();
        TestWallet.ethereum().linkTo(owner).expect(201);
        String workspace = "/api/workspaces/" + owner.workspaceId();
        Client guest = wallet.signIn("token", invitation(owner, Client.newEmail(), "editor"));
        JsonNode members = owner.get(workspace + "/members").json().get("members");
        assertThat(members.at("/0/wallet_address").isNull()).isTrue();
        assertThat(members.at("/1/wallet_address").asString()).isEqualTo(wallet.address());

        guest.post("/api/invitations/accept", Map.of("token", invitation(owner, Client.newEmail(), "viewer")))
                .refused(409, "CONFLICT");
        String joined = workspace + "/audit?action=member.joined";
        assertThat(owner.get(joined).text("/events/0/actor_email")).isEqualTo(wallet.address());
        owner.delete(workspace + "/members/" + guest.userId()).expect(200);
        assertThat(owner.get(joined).text("/events/0/actor_email")).isEqualTo(wallet.address());

        wallet.signIn("token", invitation(owner, Client.newEmail(), "viewer"));
        assertThat(owner.get(workspace + "/members").text("/members/1/role")).isEqualTo("viewer");
    }

    @Test
    void aWalletCannotTakeTheInvitationOfSomeoneWhoHasAnAccount() {
        String email = Client.newEmail();
        Client.anonymous().register(email);
        String token = invitation(Client.register(), email, "admin");
        wallet.verify(wallet.proof("token", token)).refused(403, "FORBIDDEN");
        wallet.signIn().post("/api/invitations/accept", Map.of("token", token)).refused(403, "FORBIDDEN");
    }

    @Test
    void oneInvitationOpensOneAccount() {
        String token = invitation(Client.register(), Client.newEmail(), "viewer");
        List<TestWallet> racers = Stream.generate(TestWallet::ethereum).limit(5).toList();
        List<Map<String, String>> proofs =
                racers.stream().map(racer -> racer.proof("token", token)).toList();
        assertThat(AtOnce.send(5, index -> wallet.verify(proofs.get(index))))
                .extracting(Answer::status)
                .containsExactlyInAnyOrder(200, 404, 404, 404, 404);
        assertThat(TestServer.get()
                        .owner()
                        .sql("select id from account where wallet_address = any (?)")
                        .param(racers.stream().map(TestWallet::address).toArray(String[]::new))
                        .query(String.class)
                        .list())
                .hasSize(1);
    }

    @Test
    void aRefusedInvitationSpendsNothingAndAMembersOneIsPassedOver() {
        Client owner = Client.register();
        String used = invitation(owner, Client.newEmail(), "viewer");
        wallet.signIn("token", used);
        Map<String, String> proof = new HashMap<>(wallet.proof("token", used));
        wallet.verify(proof).refused(404, "NOT_FOUND");
        proof.put("token", invitation(owner, Client.newEmail(), "admin"));
        wallet.verify(proof).expect(200);
        assertThat(owner.get("/api/workspaces/" + owner.workspaceId() + "/members")
                        .text("/members/1/role"))
                .isEqualTo("viewer");
    }

    @Test
    void anOldCookieCannotChangeTheWaysInToAnAccountThatHasNoReset() {
        Client old = wallet.signIn();
        TestWallet second = TestWallet.ethereum();
        second.linkTo(old).expect(201);
        Client withPassword = Client.register();
        TestServer.CLOCK.advance(Duration.ofMinutes(16));

        TestWallet.ethereum().linkTo(old).refused(403, "FORBIDDEN");
        old.delete(WALLETS + "/" + second.address()).refused(403, "FORBIDDEN");
        old.post("/api/auth/add-email", Map.of("email", Client.newEmail(), "password", Client.PASSWORD))
                .refused(403, "FORBIDDEN");
        wallet.signIn().delete(WALLETS + "/" + second.address()).expect(200);
        second.linkTo(withPassword).expect(201);
    }

    @Test
    void aLinkThatIsUnderWayEndsWithItsSession() {
        Client account = Client.register();
        Caller caller = new Caller(
                Caller.Kind.SESSION,
                account.userId(),
                account.get("/api/auth/session").text("/session/id"),
                null,
                Set.of(),
                "192.0.2.1");
        Wallets wallets = TestServer.get().bean(Wallets.class);
        Map<String, String> early = TestWallet.ethereum().proof();
        wallets.link(caller, new Wallets.WalletLink(early.get("message"), early.get("signature")));

        account.post("/api/auth/logout", null).expect(200);
        Map<String, String> late = wallet.proof();
        assertThatThrownBy(
                        () -> wallets.link(caller, new Wallets.WalletLink(late.get("message"), late.get("signature"))))
                .hasMessageContaining("session has ended");
    }

    @Test
    void aWalletsAccountConnectsAnApp() {
        Client account = wallet.signIn();
        App app = App.register();
        assertThat(account.get(app.authorizeUrl()).expect(200).body()).contains(wallet.address());
        assertThat(app.connect(account, "profile").get("/api/auth/me").text("/user/wallet_address"))
                .isEqualTo(wallet.address());
    }
}
