package dev.maquette.api.wallet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestWallet;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.signing.EvmSignatures;
import dev.maquette.domain.signup.Signup;
import dev.maquette.domain.wallet.ChainType;
import dev.maquette.domain.wallet.WalletChallenges;
import dev.maquette.domain.wallet.WalletSignIn;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;
import org.web3j.crypto.Sign;

class WalletSignInTest {
    private final TestServer server = TestServer.get();
    private final TestWallet wallet = TestWallet.ethereum();
    private final String domain = server.url().substring("http://".length());

    private Answer edited(String pattern, String replacement) {
        String message = wallet.message();
        assertThat(message).containsPattern(pattern);
        return wallet.verify(wallet.signed(message.replaceFirst(pattern, replacement)));
    }

    private Answer resigned(UnaryOperator<String> change) {
        String message = wallet.message();
        return wallet.verify(Map.of("message", message, "signature", change.apply(wallet.sign(message))));
    }

    private static void unauthorized(Answer answer, String reason) {
        assertThat(answer.refused(401, "UNAUTHORIZED").text("/error")).contains(reason);
        assertThat(answer.header("Set-Cookie")).isNull();
    }

    private static Instant in(long seconds) {
        return TestServer.CLOCK.instant().plusSeconds(seconds);
    }

    @Test
    void aNewWalletGetsAnAccountAndAWorkspaceAndComesBackToThem() {
        Answer me = wallet.signIn().get("/api/auth/me").expect(200);
        assertThat(me.json().at("/user/email").isNull()).isTrue();
        assertThat(me.text("/user/wallet_address")).isEqualTo(wallet.address());
        assertThat(me.text("/user/display_name")).startsWith(wallet.address().substring(0, 6) + "…");
        assertThat(me.text("/workspace/role")).isEqualTo("owner");

        String id = me.text("/user/id");
        assertThat(wallet.claiming(wallet.address(), TestChain.ID).signIn().userId())
                .isEqualTo(id);
        assertThat(server.owner()
                        .sql("select note from audit_event where action = 'account.signed_in' and actor = ?")
                        .param(id)
                        .query(String.class)
                        .list())
                .containsExactly(wallet.address());
    }

    @Test
    void aChallengeIsNewEachTimeAndStoresNothing() {
        Answer got = Client.anonymous().get("/api/auth/siwe/nonce").expect(200);
        Answer posted = Client.anonymous().post("/api/auth/siwe", null).expect(200);
        assertThat(got.header("Cache-Control")).isEqualTo("no-store");
        assertThat(got.text("/nonce")).matches("[A-Za-z0-9]{64}").isNotEqualTo(posted.text("/nonce"));
        assertThat(got.text("/domain")).isEqualTo(domain);
        assertThat(got.json().get("chain_ids")).hasToString("[1,31337]");
        assertThat(server.owner()
                        .sql("select nonce from spent_nonce")
                        .query(String.class)
                        .list())
                .doesNotContain(got.text("/nonce"));
        Client.anonymous().get("/api/auth/siwe/nonce?address=0x12").invalid("address");
        Client.anonymous()
                .post("/api/auth/siws", Map.of("address", wallet.address()))
                .invalid("address");
    }

    @Test
    void aNonceWorksOnceAlsoInARaceAcrossReplicas() throws IOException {
        String replica = server.replicaUrl();
        // First for a wallet that has no account, and then for one that has.
        for (int round = 0; round < 2; round++) {
            Map<String, String> proof = wallet.proof();
            List<Answer> answers = AtOnce.send(
                    8,
                    index -> Client.at(index % 2 == 0 ? replica : server.url()).post("/api/auth/siwe/verify", proof));
            assertThat(answers)
                    .extracting(Answer::status)
                    .containsOnly(200, 401)
                    .containsOnlyOnce(200);
            unauthorized(wallet.verify(proof), "used already");
            TestWallet other = TestWallet.ethereum();
            String borrowed = proof.get("message").replace(wallet.address(), other.address());
            unauthorized(other.verify(other.signed(borrowed)), "used already");
        }
    }

    @Test
    void firstSignInsAtOnceShareOneAccount() {
        List<Map<String, String>> proofs =
                Stream.generate(wallet::proof).limit(6).toList();
        assertThat(AtOnce.send(6, index -> wallet.verify(proofs.get(index))).stream()
                        .map(answer -> answer.expect(200).text("/user/id"))
                        .distinct())
                .hasSize(1);
    }

    @Test
    void aFailedAttemptDoesNotBurnTheNonce() {
        String message = wallet.message();
        unauthorized(wallet.verify(TestWallet.ethereum().signed(message)), "signature is not that of");
        wallet.verify(wallet.signed(message)).expect(200);
    }

    @Test
    void aNonceMustBeOursAndFresh() {
        unauthorized(edited("Nonce: \\w+", "Nonce: abcdefgh"), "unknown");
        unauthorized(edited("Nonce: 0", "Nonce: 1"), "unknown");
        Map<String, String> proof = wallet.signed(wallet.message().replaceFirst("\nExpiration Time: .*", ""));
        TestServer.CLOCK.advance(Duration.ofMinutes(10));
        unauthorized(wallet.verify(proof), "older than ten minutes");
    }

    @Test
    void theDomainAndTheUriMustBeThisInstances() {
        for (String foreign : List.of(
                "evil.example", "localhost", "localhost:1", "https://" + domain, "evil@" + domain, "a." + domain)) {
            unauthorized(edited("^\\S+", foreign), "another domain");
        }
        for (String foreign : List.of(
                "https://evil.example", server.url() + "@evil.example", "https://" + domain, "urn:" + server.url())) {
            unauthorized(edited("URI: .*", "URI: " + foreign), "URI outside");
        }
        edited("^\\S+", server.url()).expect(200);
        edited("^localhost", "127.0.0.1").expect(200);
        edited("URI: .*", "$0/login?next=%2F#top").expect(200);
    }

    @Test
    void itsTimesMustIncludeNow() {
        unauthorized(edited("Expiration Time: .*", "Expiration Time: " + in(-1)), "has expired");
        unauthorized(edited("\\z", "\nNot Before: " + in(240)), "not valid yet");
        unauthorized(edited("Issued At: .*", "Issued At: " + in(3600)), "Issued At");
        unauthorized(edited("Issued At: .*", "Issued At: " + in(-3600)), "Issued At");
        edited("Issued At: .*", "Issued At: " + in(60)).expect(200);
        edited("\\z", "\nNot Before: " + in(-1)).expect(200);
    }

    @Test
    void theChainMustBeSetUpUnlessNoneIs() throws ClassNotFoundException {
        edited("Chain ID: 1", "Chain ID: 137").refused(400, "CHAIN_NOT_SUPPORTED");
        Class<?> proofs = ClassUtils.forName("dev.maquette.domain.wallet.Proofs", null);
        try (ConfigurableApplicationContext bare = server.variant(
                Map.of(), Chains.class, WalletChallenges.class, EvmSignatures.class, proofs, WalletSignIn.class)) {
            String message = wallet.message().replace("Chain ID: 1", "Chain ID: 137");
            assertThat(signIn(bare, wallet, message, null)).isEqualTo(wallet.address());
            TestWallet contract = wallet.contract();
            assertThatThrownBy(() -> signIn(bare, contract, contract.message(), null))
                    .hasMessageContaining("contract wallet must name a chain that is set up");
        }
    }

    private static String signIn(ConfigurableApplicationContext variant, TestWallet who, String message, String token) {
        return variant.getBean(WalletSignIn.class)
                .signIn(
                        Caller.anonymous("test"),
                        ChainType.EVM,
                        new WalletSignIn.WalletLogin(message, who.sign(message), null, token))
                .user()
                .walletAddress();
    }

    @Test
    void whereSignUpIsByInvitationOnlyAKnownOrInvitedWalletGetsIn() {
        Client owner = Client.register();
        String token = owner.post(
                        "/api/workspaces/" + owner.workspaceId() + "/invitations", Map.of("email", Client.newEmail()))
                .text("/token");
        try (ConfigurableApplicationContext closed =
                server.variant(Map.of("MAQUETTE_SIGNUP", "invite"), Signup.class, WalletSignIn.class)) {
            String message = wallet.message();
            assertThatThrownBy(() -> signIn(closed, wallet, message, null)).hasMessageContaining("by invitation");
            assertThat(signIn(closed, wallet, message, token)).isEqualTo(wallet.address());
            assertThat(signIn(closed, wallet, wallet.message(), null)).isEqualTo(wallet.address());
        }
    }

    @Test
    void signaturesAreTakenInEachFormThatWalletsMake() {
        for (int round = 0; round < 4; round++) {
            resigned(full -> full.substring(0, 130) + (full.endsWith("1b") ? "00" : "01"))
                    .expect(200);
            resigned(full -> {
                        BigInteger s = new BigInteger(full.substring(66, 130), 16);
                        return full.substring(0, 66) + "%064x".formatted(full.endsWith("1c") ? s.setBit(255) : s);
                    })
                    .expect(200);
        }
    }

    @Test
    void otherSignaturesAreRefusedWithAReason() {
        BigInteger order = Sign.CURVE_PARAMS.getN();
        Stream.<UnaryOperator<String>>of(
                        full -> full.substring(0, 66)
                                + "%064x".formatted(order.subtract(new BigInteger(full.substring(66, 130), 16)))
                                + (full.endsWith("1b") ? "1c" : "1b"),
                        full -> full.substring(0, 130) + "25",
                        full -> "0x" + "0".repeat(130),
                        full -> "0x" + "f".repeat(130),
                        // No point of the curve has this x.
                        full -> "0x" + "%064x".formatted(5) + full.substring(66),
                        full -> "0x")
                .forEach(change -> unauthorized(resigned(change), "signature is not that of"));
        resigned(full -> full.substring(2)).invalid("signature");
        resigned(full -> "0x" + "ab".repeat(8193)).invalid("signature");
        assertThat(resigned(full -> full + "6492".repeat(16))
                        .invalid("signature")
                        .text("/error"))
                .contains("ERC-6492");
        edited("It costs", "x".repeat(8192)).invalid("message");
        Client.anonymous().post("/api/auth/siwe/verify", Map.of()).invalid("message");
    }

    @Test
    void aContractWalletIsAskedOnItsChainAndCountsOnlyThere() {
        TestWallet contract = wallet.contract();
        Client account = contract.signIn();
        assertThat(account.get("/api/auth/wallets").text("/wallets/0/chain_id")).isEqualTo("31337");
        assertThat(contract.signIn().userId()).isEqualTo(account.userId());
        for (TestWallet impostor : List.of(
                TestWallet.ethereum().claiming(contract.address(), TestChain.ID),
                wallet.claiming(contract.address(), 1),
                wallet.claiming(TestChain.IDENTITY, TestChain.ID),
                // The precompile that answers with its input, which begins as an approval does.
                wallet.claiming("0x" + "0".repeat(39) + "4", TestChain.ID))) {
            unauthorized(impostor.verify(impostor.proof()), "signature is not that of");
        }

        server.owner()
                .sql("update account_wallet set chain_id = 8453 where address = ?")
                .param(contract.address())
                .update();
        assertThat(contract.signIn().userId()).isNotEqualTo(account.userId());
    }

    @Test
    void anAccountThatDelegatesToAContractIsOneWalletByItsKeyOrItsCode() {
        TestWallet passkey = TestWallet.ethereum();
        String delegation = "0xef0100" + passkey.contract().address().substring(2);
        TestChain.get().rpc("anvil_setCode", wallet.address(), delegation);
        String byKey = wallet.claiming(wallet.address(), TestChain.ID).signIn().userId();
        assertThat(passkey.claiming(wallet.address(), TestChain.ID).signIn().userId())
                .isEqualTo(byKey);
    }

    @Test
    void solanaSignsInWithASignatureInAnyOfItsSpellings() {
        TestWallet solana = TestWallet.solana();
        String id = solana.signIn().userId();
        for (int spelling = 0; spelling < 3; spelling++) {
            String message = solana.message();
            byte[] bytes = HexFormat.of().parseHex(solana.sign(message));
            String signature = List.of(
                            TestWallet.base58(bytes),
                            Base64.getEncoder().encodeToString(bytes),
                            Base64.getUrlEncoder().withoutPadding().encodeToString(bytes))
                    .get(spelling);
            Map<String, String> proof = Map.of("message", message, "signature", signature);
            assertThat(solana.verify(proof).expect(200).text("/user/id")).isEqualTo(id);
            unauthorized(solana.verify(proof), "used already");
        }
        unauthorized(solana.verify(TestWallet.solana().signed(solana.message())), "signature is not that of");
        unauthorized(
                solana.verify(solana.signed(solana.message().replaceFirst("^\\S+", "evil.example"))), "another domain");
        solana.verify(solana.proof("signature", "abc")).invalid("signature");
        solana.verify(wallet.proof()).invalid("message");
    }

    @Test
    void nobodySignsForASolanaKeyOfSmallOrder() {
        byte[] neutral = new byte[32];
        neutral[0] = 1;
        TestWallet anyone = new TestWallet("siws", TestWallet.base58(neutral), 1, text -> "01" + "0".repeat(126));
        unauthorized(anyone.verify(anyone.proof()), "signature is not that of");
    }

    @Test
    void anotherSitesPageCannotSignAVisitorIn() {
        Client.anonymous()
                .with("Origin", "https://evil.example")
                .post("/api/auth/siwe/verify", wallet.proof())
                .refused(403, "FORBIDDEN");
    }

    @Test
    void attemptsDrawOnTheAnonymousBudget() {
        Client stranger = Client.anonymous();
        assertThat(AtOnce.send(40, index -> stranger.post("/api/auth/siwe/verify", Map.of())))
                .extracting(Answer::status)
                .containsOnly(400, 429);
    }

    @Test
    void aSuspendedWorkspaceStaysShutToItsWallet() {
        String workspace = wallet.signIn().workspaceId();
        server.owner()
                .sql("update workspace set suspended_at = now() where id = ?")
                .param(workspace)
                .update();
        wallet.signIn().get("/api/agents").refused(403, "WORKSPACE_SUSPENDED");
    }
}
