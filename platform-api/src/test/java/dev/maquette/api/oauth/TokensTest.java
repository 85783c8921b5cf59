package dev.maquette.api.oauth;

import static dev.maquette.api.testing.App.failed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.App;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.storage.oauth.ExpiredGrants;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.text.ParseException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From the code to the end of a grant. */
class TokensTest {
    private static final String ME = "/api/auth/me";
    private final TestServer server = TestServer.get();
    private final String email = Client.newEmail();
    private final Client user = Client.anonymous().register(email);
    private final App app = App.register();

    @Test
    void anAccessTokenIsAnHoursJwtThatThePublishedKeysVerify() throws Exception {
        Answer tokens = app.tokens(user, "scope", "profile", "resource", server.url() + "/api");
        SignedJWT jwt = verified(tokens);
        JWTClaimsSet claims = jwt.getJWTClaimsSet();

        assertThat(tokens.text("/expires_in")).isEqualTo("3600");
        assertThat(tokens.header("Cache-Control")).contains("no-store");
        assertThat(jwt.getHeader().getType()).hasToString("at+jwt");
        assertThat(claims.getAudience()).containsExactly(server.url() + "/api");
        assertThat(claims.getClaims())
                .containsAllEntriesOf(Map.of(
                        "iss",
                        server.url(),
                        "sub",
                        user.userId(),
                        "client_id",
                        app.id(),
                        "workspace_id",
                        user.workspaceId(),
                        "scope",
                        "profile"));
        assertThat(Duration.between(
                        claims.getIssueTime().toInstant(),
                        claims.getExpirationTime().toInstant()))
                .hasHours(1);

        App.holder(tokens).get(ME).expect(200);
        TestServer.CLOCK.advance(Duration.ofHours(1));
        assertThat(App.holder(tokens).get(ME).refused(401, "UNAUTHORIZED").header("WWW-Authenticate"))
                .contains("error=\"invalid_token\"", "expired");
        App.holder(app.refresh(tokens)).get(ME).expect(200);
    }

    @Test
    void nothingButAWholeAccessTokenOpensTheApi() {
        String code = app.code(user);
        Answer tokens = app.redeem(code);
        String token = tokens.text("/access_token");

        for (String other : List.of(
                code, tokens.text("/refresh_token"), token.substring(0, token.lastIndexOf('.') + 1), token + "A")) {
            user.bearer(other).get(ME).refused(401, "UNAUTHORIZED");
        }
        failed(app.refresh(tokens, "refresh_token", token), 400, "invalid_grant");
        assertThat(server.owner()
                        .sql(
                                "select t::text || g::text from oauth_token t join oauth_grant g on g.id = grant_id where client_id = ?")
                        .param(app.id())
                        .query(String.class)
                        .list())
                .hasSize(3)
                .allSatisfy(row -> assertThat(row).doesNotContain(code, token, tokens.text("/refresh_token")));
    }

    @Test
    void aTokenWorksOnlyAtItsResource() {
        String mcp = server.url() + "/api/mcp";
        Answer both = app.tokens(user, "resource", server.url() + "/");
        Answer onlyMcp = app.tokens(user, "resource", mcp, "scope", "profile");
        Client onlyRest = App.holder(app.refresh(both, "resource", server.url() + "/api"));

        App.holder(both).get(ME).expect(200);
        assertThat(App.holder(both).post("/api/mcp", "{}").header("WWW-Authenticate"))
                .isNull();
        App.holder(onlyMcp).get(ME).refused(401, "UNAUTHORIZED");
        assertThat(App.holder(onlyMcp).post("/api/mcp", "{}").header("WWW-Authenticate"))
                .isNull();
        onlyRest.get(ME).expect(200);
        onlyRest.post("/api/mcp", "{}").refused(401, "UNAUTHORIZED");
        failed(app.refresh(onlyMcp, "resource", server.url()), 400, "invalid_target");
    }

    @Test
    void mcpPointsStrangersCookiesAndNarrowTokensToItsMetadata() {
        String start = "Bearer resource_metadata=\"" + server.url() + "/.well-known/oauth-protected-resource/api/mcp\"";

        for (Client stranger : List.of(Client.anonymous(), user)) {
            assertThat(stranger.post("/api/mcp", "{}")
                            .refused(401, "UNAUTHORIZED")
                            .header("WWW-Authenticate"))
                    .isEqualTo(start + ", scope=\"avatars:read avatars:write agents:read agents:write profile mcp\"");
        }
        for (String bad : List.of("eyJ.a.b", "sk_live_wrong", "other")) {
            assertThat(user.bearer(bad).get("/api/mcp").expect(401).header("WWW-Authenticate"))
                    .startsWith(start)
                    .contains("error=\"invalid_token\"");
        }
        assertThat(app.connect(user, "profile")
                        .post("/api/mcp", "{}")
                        .refused(403, "FORBIDDEN")
                        .header("WWW-Authenticate"))
                .startsWith(start + ", scope=\"profile mcp\", error=\"insufficient_scope\"");
        Client host = user.bearer("eyJ.a.b");
        AtOnce.send(30, index -> host.post("/api/mcp", "{}").expect(401));
    }

    @Test
    void aRestRouteNamesTheScopeToAskForUnlessTheRoleForbidsIt() {
        Map<String, Integer> file = Map.of("size_bytes", 100);

        Answer narrow = app.connect(user, "profile").post("/api/avatars/presign", file);
        Answer viewer = app.connect(user.member("viewer"), "profile").post("/api/avatars/presign", file);

        assertThat(narrow.refused(403, "FORBIDDEN").header("WWW-Authenticate"))
                .contains(
                        "/oauth-protected-resource/api\", scope=\"avatars:write profile\", error=\"insufficient_scope\"");
        assertThat(viewer.refused(403, "FORBIDDEN").header("WWW-Authenticate")).isNull();
    }

    @Test
    void aMembersIdlestGrantGivesWayToTheTwoHundredAndFirst() {
        Answer idlest = app.tokens(user);
        server.owner().sql("""
                insert into oauth_grant
                select (jsonb_populate_record(g, jsonb_build_object('id', id || n, 'last_used_at', last_used_at + interval '1 ms'))).*
                from oauth_grant g, generate_series(1, 199) n where client_id = ?""").param(app.id()).update();

        String pending = app.code(user);
        App.holder(app.tokens(user)).get(ME).expect(200);

        app.redeem(pending).expect(200);
        assertEnded(idlest);
        assertThat(user.get("/api/connected-apps").text("/total")).isEqualTo("200");
    }

    @Test
    void aCodeNeedsItsClientVerifierAndRedirectAndWorksOnce() {
        String code = app.code(user);

        failed(App.register().redeem(code), 400, "invalid_grant");
        failed(app.redeem(code, "code_verifier", "x".repeat(43)), 400, "invalid_grant");
        failed(app.redeem(code, "code_verifier", null), 400, "invalid_request");
        failed(app.redeem(code, "redirect_uri", App.CALLBACK + "2"), 400, "invalid_grant");
        Answer tokens = app.redeem(code, "redirect_uri", null).expect(200);
        failed(app.redeem(code, "code_verifier", "x".repeat(43)), 400, "invalid_grant");
        App.holder(tokens).get(ME).expect(200);

        failed(app.redeem(code), 400, "invalid_grant");
        assertEnded(tokens);
        String late = app.code(user);
        TestServer.CLOCK.advance(Duration.ofMinutes(5));
        failed(app.redeem(late), 400, "invalid_grant");
    }

    @Test
    void twoInstancesRedeemACodeOnceAndShareKeysAndRevocations() throws Exception {
        Client second = Client.at(server.replicaUrl());
        App there = new App(second, app.id(), app.redirectUri());
        Answer tokens = there.redeem(app.code(user));
        verified(tokens);
        second.bearer(app.refresh(tokens).text("/access_token")).get(ME).expect(200);
        app.revoke(tokens.text("/refresh_token"));
        second.bearer(tokens.text("/access_token")).get(ME).expect(401);

        for (int round = 0; round < 5; round++) {
            String code = app.code(user);
            List<Answer> answers = AtOnce.send(8, index -> (index % 2 == 0 ? app : there).redeem(code));

            assertThat(answers)
                    .filteredOn(answer -> answer.status() != 200)
                    .hasSize(7)
                    .allSatisfy(answer -> failed(answer, 400, "invalid_grant"));
        }
    }

    @Test
    void aRefreshCanNarrowOneTokenButNeverWiden() {
        Answer first = app.tokens(user, "scope", "profile avatars:read");

        failed(app.refresh(first, "scope", "avatars:delete"), 400, "invalid_scope");
        failed(App.register().refresh(first), 400, "invalid_grant");
        Answer narrow = app.refresh(first, "scope", "profile avatars:delete");

        App.holder(narrow).get("/api/avatars?mine=true").refused(403, "FORBIDDEN");
        assertThat(narrow.text("/scope")).isEqualTo("profile");
        assertThat(narrow.text("/refresh_token")).isNotEqualTo(first.text("/refresh_token"));
        App.holder(app.refresh(narrow)).get("/api/avatars?mine=true").expect(200);
    }

    @Test
    void aClientIntrospectsAndRevokesOnlyItsOwnTokens() {
        Answer tokens = app.tokens(user, "scope", "profile mcp");
        String access = tokens.text("/access_token");
        App other = App.register();

        other.revoke(access);
        app.revoke("unknown");
        assertThat(other.introspect(access).body()).isEqualTo("{\"active\":false}");
        Answer seen = app.introspect(access);
        assertThat(List.of(seen.text("/active"), seen.text("/scope"), seen.text("/sub"), seen.text("/token_type")))
                .containsExactly("true", "profile mcp", user.userId(), "Bearer");
        assertThat(app.introspect(tokens.text("/refresh_token")).json().propertyNames())
                .contains("exp")
                .doesNotContain("token_type", "aud");

        app.revoke(access);
        App.holder(tokens).get(ME).expect(401);
        Answer next = app.refresh(tokens).expect(200);
        app.revoke(next.text("/refresh_token"));
        assertEnded(next);
    }

    @Test
    void aChangeOfRoleASuspensionAndARemovalHoldOnTheNextRequest() {
        Client editor = user.member("editor");
        String member = "/api/workspaces/" + user.workspaceId() + "/members/" + editor.userId();
        Answer tokens = app.tokens(editor, "scope", "profile avatars:write");
        Supplier<Answer> write = () -> App.holder(tokens).post("/api/avatars/presign", Map.of("size_bytes", 100));
        assertThat(write.get().status()).isLessThan(300);

        user.patch(member, Map.of("role", "viewer")).expect(200);
        write.get().refused(403, "FORBIDDEN");
        assertThat(app.introspect(tokens.text("/access_token")).text("/scope")).isEqualTo("profile");
        String suspend = "update workspace set suspended_at = case when ? then now() end where id = '"
                + user.workspaceId() + "'";
        server.owner().sql(suspend).param(true).update();
        write.get().refused(403, "WORKSPACE_SUSPENDED");
        server.owner().sql(suspend).param(false).update();
        user.delete(member).expect(200);
        assertEnded(tokens);
    }

    @Test
    void aNewTokenClaimsNoMoreThanThePresentRoleAllows() throws Exception {
        Client admin = user.member("admin");
        String member = "/api/workspaces/" + user.workspaceId() + "/members/" + admin.userId();
        Answer mixed = app.tokens(admin, "scope", "profile avatars:write");
        Answer onlyWrites = app.tokens(admin, "scope", "avatars:write");
        App machine = App.confidential(
                admin.post("/api/oauth-clients", Map.of("name", "CI", "scopes", List.of("profile", "avatars:write"))));

        user.patch(member, Map.of("role", "viewer")).expect(200);
        Answer lowered = app.refresh(mixed);
        for (Answer tokens : List.of(lowered, machine.ownToken())) {
            assertThat(verified(tokens).getJWTClaimsSet().getClaim("scope"))
                    .isEqualTo("profile")
                    .isEqualTo(tokens.text("/scope"));
        }
        failed(app.refresh(onlyWrites), 400, "invalid_grant");
        failed(machine.ownToken("scope", "avatars:write"), 400, "invalid_scope");

        user.patch(member, Map.of("role", "editor")).expect(200);
        assertThat(app.refresh(lowered).text("/scope")).contains("avatars:write");
    }

    @Test
    void membersSeeAndDisconnectTheirOwnAppsAndAdminsEveryones() {
        Client editor = user.member("editor");
        app.code(editor);
        Answer theirs = app.tokens(editor, "scope", "profile");
        Answer mine = app.tokens(user);

        Answer list = editor.get("/api/connected-apps").expect(200);
        assertThat(List.of(list.text("/total"), list.text("/apps/0/name"), list.text("/apps/0/scopes/0")))
                .containsExactly("1", "Test app", "profile");
        assertThat(user.get("/api/connected-apps").text("/total")).isEqualTo("2");

        editor.delete("/api/connected-apps/" + list.text("/apps/0/id")).expect(200);
        assertEnded(theirs);
        App.holder(mine).get(ME).expect(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"logout-everywhere", "change-password", "reset-password"})
    void signingOutEverywhereDisconnectsAppsInEveryWorkspace(String route) {
        Client elsewhere = user.with(
                "X-Workspace-Id",
                user.post("/api/workspaces", Map.of("name", "Second")).text("/id"));
        List<Answer> mine = List.of(app.tokens(user), app.tokens(elsewhere));
        Client colleague = app.connect(user.member("editor"), "profile");
        Client machine = App.holder(
                App.confidential(user.post("/api/oauth-clients", Map.of("name", "CI", "scopes", List.of("profile"))))
                        .ownToken());
        String reset = Tokens.next("rst_");
        server.owner()
                .sql("insert into password_reset values (?, ?, 'infinity')")
                .params(Tokens.hash(reset), user.userId())
                .update();
        Client other =
                user.withCookieOf(user.post("/api/auth/login", Map.of("email", email, "password", Client.PASSWORD)));
        other.post("/api/auth/logout", Map.of()).expect(200);
        App.holder(mine.getFirst()).get(ME).expect(200);

        user.post(
                        "/api/auth/" + route,
                        route.equals("change-password")
                                ? Map.of("current_password", Client.PASSWORD, "new_password", "staple of the week")
                                : Map.of("token", reset, "password", "staple of the week"))
                .expect(200);

        mine.forEach(this::assertEnded);
        colleague.get(ME).expect(200);
        machine.get(ME).expect(200);
    }

    @Test
    void aSigningKeyIsReplacedAfterItsTermAndNobodyIsSignedOut() throws Exception {
        Answer before = app.tokens(user);
        String old = verified(before).getHeader().getKeyID();
        server.owner()
                .sql("update oauth_signing_key set created_at = created_at - interval '30 days' where id = ?")
                .param(old)
                .update();

        List<Answer> after = AtOnce.send(3, index -> app.refresh(before));

        Set<String> keys = new HashSet<>();
        for (Answer tokens : after) {
            keys.add(verified(tokens).getHeader().getKeyID());
        }
        assertThat(keys).hasSize(1).doesNotContain(old);
        verified(before);
        App.holder(before).get(ME).expect(200);
        byte[] stored = server.owner()
                .sql("select private_key from oauth_signing_key where id = ?")
                .param(old)
                .query(byte[].class)
                .single();
        assertThatThrownBy(() -> KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(stored)))
                .isInstanceOf(GeneralSecurityException.class);
    }

    @Test
    void theSweepTakesWhatHasLapsedAndClientsThatNobodyUsed() {
        App unused = App.register();
        App abandoned = App.register();
        abandoned.code(user);
        Answer tokens = app.tokens(user);
        String workspace = user.workspaceId();
        // Other tests share the clock and their sessions, so these rows are aged instead.
        for (String table : List.of("oauth_grant", "oauth_token")) {
            server.owner()
                    .sql("update " + table + " set expires_at = expires_at - interval '8 days' where workspace_id = ?")
                    .param(workspace)
                    .update();
        }
        server.owner()
                .sql("update oauth_client set expires_at = expires_at - interval '8 days' where id in (?, ?)")
                .params(unused.id(), app.id())
                .update();

        server.bean(ExpiredGrants.class).forget();

        assertThat(server.owner()
                        .sql("select kind from oauth_token where workspace_id = ?")
                        .param(workspace)
                        .query(String.class)
                        .list())
                .containsExactly("REFRESH");
        assertThat(server.owner()
                        .sql("select client_id from oauth_grant where workspace_id = ?")
                        .param(workspace)
                        .query(String.class)
                        .list())
                .containsExactly(app.id());
        user.get(unused.authorizeUrl()).expect(400);
        app.refresh(tokens).expect(200);
    }

    private void assertEnded(Answer tokens) {
        App.holder(tokens).get(ME).refused(401, "UNAUTHORIZED");
        failed(app.refresh(tokens), 400, "invalid_grant");
        assertThat(app.introspect(tokens.text("/access_token")).text("/active")).isEqualTo("false");
    }

    private SignedJWT verified(Answer tokens) throws ParseException, JOSEException {
        SignedJWT jwt = SignedJWT.parse(tokens.expect(200).text("/access_token"));
        JWK key = JWKSet.parse(Client.anonymous().get("/oauth/jwks").body())
                .getKeyByKeyId(jwt.getHeader().getKeyID());
        assertThat(key.isPrivate()).isFalse();
        assertThat(jwt.verify(new RSASSAVerifier(key.toRSAKey()))).isTrue();
        return jwt;
    }
}
