package dev.maquette.launcher.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.ApiRole;
import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.App;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestWallet;
import dev.maquette.domain.plan.Meter;
import dev.maquette.domain.plan.MonthlyUse;
import dev.maquette.domain.registry.Indexing;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.domain.settings.Site;
import dev.maquette.embedded.EmbeddedServices;
import dev.maquette.storage.Platform;
import dev.maquette.storage.database.Migrations;
import dev.maquette.storage.database.Readiness;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine;

/** Each command is judged by what a running API then does. */
class AdminCommandTest {
    @TempDir
    static Path folder;

    private static EmbeddedServices services;
    private static Settings settings;
    private static ConfigurableApplicationContext api;

    private final Client stranger = Client.at(Site.from(settings).publicUrl());
    private final String email = Client.newEmail();

    @BeforeAll
    static void start() throws IOException {
        services = EmbeddedServices.start(
                folder,
                Map.of(
                        "MAQUETTE_PORT", Integer.toString(TestServer.freePort()),
                        "MAQUETTE_SIGNUP", "invite",
                        "MAQUETTE_RATE_LIMITS_ENABLED", "false",
                        "MAQUETTE_BCRYPT_COST", "4"));
        Map<String, String> environment = new HashMap<>(services.settings());
        environment.putAll(TestChain.settings());
        environment.remove("MAQUETTE_CRAWL_INTERVAL_SECONDS");
        settings = Settings.of(environment);
        Migrations.run(settings);
        api = Platform.start(settings, ApiRole.class);
    }

    @AfterAll
    static void stop() {
        try {
            api.close();
        } finally {
            services.close();
        }
    }

    @Test
    void makesAnAccountAndResetsItsPassword() {
        Client user = newUser("--name", "Red\u001b[31m", "--plan", "free");
        assertThat(user.get("/api/usage").text("/plan")).isEqualTo("free");
        assertThat(admin("accounts", "list")).contains("EMAIL", email, "Red?[31m");
        assertThatThrownBy(() -> admin("accounts", "create", email)).hasMessageContaining("has an account");

        App app = App.register(stranger, App.CALLBACK);
        Answer tokens = app.tokens(user);
        InputStream input = System.in;
        System.setIn(new ByteArrayInputStream("chosen by the operator\r\n".getBytes(StandardCharsets.UTF_8)));
        try {
            assertThat(admin("accounts", "reset-password", email.toUpperCase(Locale.ROOT), "--password-stdin"))
                    .doesNotContain("chosen");
        } finally {
            System.setIn(input);
        }

        user.get("/api/auth/me").expect(401);
        App.failed(app.refresh(tokens), 400, "invalid_grant");
        login("chosen by the operator").expect(200);
    }

    @Test
    void findsAnAccountByItsWalletAndGivesItAPassword() {
        Client owner = newUser();
        String token = owner.post(
                        "/api/workspaces/" + owner.workspaceId() + "/invitations", Map.of("email", Client.newEmail()))
                .text("/token");
        TestWallet wallet = TestWallet.ethereum();
        String message =
                stranger.get("/api/auth/siwe/nonce?address=" + wallet.address()).text("/message");
        stranger.post("/api/auth/siwe/verify", wallet.signed(message, "token", token))
                .expect(200);
        String address = wallet.address().toLowerCase(Locale.ROOT);

        Client key = stranger.bearer(
                admin("keys", "create", address, "--scopes", "profile").strip());
        for (String kind : List.of("accounts", "workspaces", "keys")) {
            assertThat(admin(kind, "list")).contains(wallet.address());
        }
        assertThatThrownBy(() -> admin("accounts", "reset-password", address)).hasMessageContaining("--email");
        assertThatThrownBy(() -> admin("accounts", "reset-password", address, "--email", email))
                .hasMessageContaining("has an account");
        String given = Client.newEmail();
        admin("accounts", "reset-password", address, "--email", given);
        assertThat(key.get("/api/auth/me").text("/user/email")).isEqualTo(given);
        assertThat(key.get("/api/auth/wallets").text("/total")).isEqualTo("0");
        String next = Client.newEmail();
        admin("accounts", "reset-password", given, "--email", next);
        assertThat(key.get("/api/auth/me").text("/user/email")).isEqualTo(next);
    }

    @Test
    void rotatesTheSigningKeyAndSignsNobodyOut() {
        Client holder = stranger.bearer(
                App.register(stranger, App.CALLBACK).tokens(newUser()).text("/access_token"));
        String first = stranger.get("/oauth/jwks").text("/keys/0/kid");

        admin("signing-keys", "rotate");
        Answer both = stranger.get("/oauth/jwks");
        assertThat(both.text("/keys/1/kid")).isEqualTo(first);
        assertThat(admin("signing-keys", "list")).contains(first, both.text("/keys/0/kid"));

        admin("signing-keys", "rotate", "--withdraw");
        assertThat(stranger.get("/oauth/jwks").json().findValuesAsString("kid"))
                .hasSize(1)
                .doesNotContain(first, both.text("/keys/0/kid"));
        holder.get("/api/auth/me").expect(200);
    }

    @Test
    void plansApplyAtOnce() {
        Client user = newUser();

        admin("plans", "set", "tiny", "--max-avatars", "0", "--max-storage-bytes", "3GiB");
        admin("workspaces", "set-plan", email, "tiny");

        assertThat(user.get("/api/usage").text("/storage_bytes/limit")).isEqualTo(Long.toString(3L << 30));
        upload(user).refused(403, "PLAN_LIMIT");
        admin("plans", "set", "tiny", "--max-avatars", "1");
        upload(user).expect(201);
        assertThat(admin("plans", "list", "--json"))
                .contains("{\"name\":\"tiny\",\"max_avatars\":1,\"max_file_bytes\":104857600,");
    }

    @Test
    void makesAndRevokesKeys() {
        Client user = newUser();
        String secret = admin("keys", "create", email, "--scopes", "profile,avatars:read", "--name", "Deploy");
        Client key = stranger.bearer(secret);

        assertThat(key.userId()).isEqualTo(user.userId());
        assertThat(admin("keys", "list", email))
                .contains("Deploy", "avatars:read profile")
                .doesNotContain(secret);

        admin("keys", "revoke", secret);
        key.get("/api/auth/me").expect(401);
        assertThat(admin("keys", "list", email)).isEqualTo("None.");
    }

    @Test
    void suspendsAndResumesAWorkspace() {
        Client user = newUser();
        String id = user.workspaceId();

        admin("workspaces", "suspend", id, "--reason", "Unpaid");
        user.get("/api/usage").refused(403, "WORKSPACE_SUSPENDED");
        admin("workspaces", "resume", id);

        assertThat(user.get("/api/workspaces/" + id + "/audit").expect(200).body())
                .contains("operator", "workspace.suspended", "Unpaid");
        assertThat(admin("workspaces", "list")).contains(id, email);
    }

    @Test
    void showsUsageAndTakesAnAvatarDown() {
        Client user = newUser();
        String avatar = upload(user).expect(201).text("/id");
        api.getBean(MonthlyUse.class).add(user.workspaceId(), Meter.RENDER_MILLIS, 2500);

        assertThat(admin("usage", email, "--json"))
                .contains("\"avatars\":1,\"storage_bytes\":"
                        + user.get("/api/usage").text("/storage_bytes/used") + ",\"render_seconds\":3,");
        assertThat(admin("usage", email, "--json", "--month", "2020-01")).contains("\"render_seconds\":0,");
        assertThat(admin("avatars", "list", email)).contains(avatar);

        admin("avatars", "take-down", avatar);

        user.get("/api/avatars/" + avatar + "/original").refused(404, "NOT_FOUND");
        assertThat(admin("usage", email, "--json")).contains("\"avatars\":0,\"storage_bytes\":0,");
    }

    @Test
    void exportsAndDeletesAWorkspace(@TempDir Path output) throws IOException {
        Client user = newUser();
        String id = user.workspaceId();
        upload(user).expect(201);
        String file = output.resolve("all.zip").toString();

        admin("workspaces", "export", email, "-o", file);

        try (ZipFile zip = new ZipFile(file)) {
            assertThat(zip.getInputStream(zip.getEntry("files/" + Models.sha256(Models.square()))))
                    .hasBinaryContent(Models.square());
            assertThat(zip.getInputStream(zip.getEntry("records/member.jsonl")))
                    .asString(StandardCharsets.UTF_8)
                    .contains(email);
            // The owner's role sees every workspace, the built-in one too.
            assertThat(zip.getInputStream(zip.getEntry("records/workspace.jsonl")))
                    .asString(StandardCharsets.UTF_8)
                    .hasLineCount(1)
                    .contains(id);
        }
        assertThat(admin("audit", email, "--limit", "1"))
                .contains("workspace.exported")
                .hasLineCount(2);
        assertThatThrownBy(() -> admin("workspaces", "export", email, "-o", file))
                .hasMessageContaining("exists already");
        assertThatThrownBy(() -> admin("workspaces", "delete", email)).hasMessageContaining("--yes");
        user.get("/api/workspaces/" + id).expect(200);

        admin("workspaces", "delete", email, "--yes", "--reason", "Asked by letter");

        user.get("/api/workspaces/" + id).refused(404, "NOT_FOUND");
        assertThat(admin("audit")).contains("workspace.deleted", "Asked by letter");
    }

    @Test
    void letsTheSecretKeyBeReplaced() {
        Map<String, String> rotated = new HashMap<>(services.settings());
        rotated.put("MAQUETTE_SECRET_KEY", Tokens.next(""));
        assertThatThrownBy(() -> Readiness.check(Settings.of(rotated))).hasMessageContaining("forget-secret-key");

        Client user = newUser();
        String hook = "/api/webhooks/"
                + user.post("/api/webhooks", Map.of("url", "http://127.0.0.1/never-called"))
                        .text("/id");
        user.post(hook + "/secret", null).expect(200);
        user.send("PUT", "/api/providers/openai", Map.of("api_key", "sk-0123456789abcdef"))
                .expect(200);
        String agent = user.post("/api/agents", Map.of("name", "Aria")).text("/id");
        user.upload(
                        "/api/agents/" + agent + "/skills",
                        "SKILL.md",
                        "---\nname: weather\ndescription: Looks it up.\n---\nBe brief.\n"
                                .getBytes(StandardCharsets.UTF_8),
                        Map.of("endpoint_url", "http://127.0.0.1/never-called"))
                .expect(201);
        String signer = user.get("/api/agents/" + agent + "/wallet").text("/signing_address");
        assertThat(sealedColumnsInUse())
                .contains(
                        "agent_wallet.sealed_key",
                        "provider_key.sealed_key",
                        "skill.sealed_secret",
                        "webhook.sealed_secret",
                        "webhook.sealed_previous_secret");

        admin("forget-secret-key");

        assertThat(sealedColumnsInUse()).isEmpty();
        assertThat(user.post("/api/agents/" + agent + "/sign", Map.of("message", "Hi"))
                        .text("/address"))
                .isNotEqualTo(signer);
        assertThat(user.get(hook).text("/disabled_reason")).contains("secret was lost");
        user.patch(hook, Map.of("enabled", true)).refused(409, "CONFLICT");
        user.post(hook + "/secret", null).expect(200);
        user.patch(hook, Map.of("enabled", true)).expect(200);
        assertThat(admin("audit")).contains("secret_key.forgotten");

        Readiness.check(Settings.of(rotated));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        accounts create not-an-address                    | email must be an address
        accounts create new@example.com --plan gold       | No such plan: gold
        accounts reset-password nobody@example.com        | No such account
        workspaces suspend ws_missing                     | No such workspace
        workspaces delete ws_builtin --yes                | cannot be deleted
        plans set free                                    | Name at least one cap
        plans set Free! --max-avatars 1                   | small letters
        plans set free --max-avatars -1                   | --max-avatars must be at least 0
        plans set free --max-file-bytes 2GiB              | --max-file-bytes must be at most
        plans set free --max-storage-bytes 99999999999TiB | is not a size
        keys create nobody@example.com --scopes root      | is not a scope
        keys revoke key_missing                           | No such key
        avatars take-down avtr_missing                    | No such avatar
        """)
    void mistakesAreExplainedAndChangeNothing(String command, String explanation) {
        assertThatThrownBy(() -> admin(command.split(" ", -1)))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining(explanation);
        assertThat(admin("accounts", "list")).doesNotContain("new@example.com");
    }

    private static List<String> sealedColumnsInUse() {
        return new AdminCommand(() -> settings, () -> settings)
                .transaction(operator -> operator
                        .sql("select table_name || '.' || column_name from information_schema.columns where"
                                + " column_name like 'sealed%'")
                        .query(String.class)
                        .list()
                        .stream()
                        .filter(column ->
                                operator.sql("select count(" + column + ") from " + column.split("\\.", -1)[0])
                                                .query(Long.class)
                                                .single()
                                        > 0)
                        .toList());
    }

    @Test
    void takesAnOnChainAgentDownAndPutsItBack() {
        String id = Long.toString(TestChain.get()
                .register(TestChain.newAddress(), "{\"name\": \"Unwanted\", \"image\": \"data:,GIF89a\"}"));
        api.getBean(Indexing.class).chores().getFirst().round().get();
        String picture = stranger.get("/api/explore?q=unwanted")
                .text("/agents/0/thumbnail_url")
                .replaceFirst(".*(?=/api/)", "");
        List<String> paths = List.of("/api/erc8004/31337/" + id, "/api/erc8004/31337/" + id + "/card", picture);
        stranger.get(picture).expect(200);
        assertThat(admin("chains", "list")).contains("INDEXED_BLOCK", TestChain.IDENTITY);

        admin("chains", "take-down", "31337", id, "--reason", "Abuse");
        paths.forEach(path -> stranger.get(path).refused(404, "AGENT_NOT_FOUND"));
        assertThat(stranger.get("/api/explore?q=unwanted").body()).contains("\"agents\":[]", "\"total\":0");
        assertThat(admin("chains", "taken-down")).contains("Abuse");

        admin("chains", "put-back", "31337", id);
        paths.forEach(path -> stranger.get(path).expect(200));
        assertThatThrownBy(() -> admin("chains", "put-back", "31337", id)).hasMessageContaining("is not taken down");
        assertThatThrownBy(() -> admin("chains", "take-down", "base", id)).hasMessageContaining("must be a chain's id");
    }

    private Client newUser(String... options) {
        String said = admin(Stream.concat(Stream.of("accounts", "create", email), Stream.of(options))
                .toArray(String[]::new));
        return stranger.withCookieOf(
                login(said.substring(said.lastIndexOf(' ') + 1)).expect(200));
    }

    private Answer login(String password) {
        return stranger.post("/api/auth/login", Map.of("email", email, "password", password));
    }

    private static Answer upload(Client user) {
        return user.upload("/api/avatars", "square.glb", Models.square(), Map.of());
    }

    private static String admin(String... arguments) {
        StringWriter out = new StringWriter();
        CommandLine command =
                new CommandLine(new AdminCommand(() -> settings, () -> settings)).setOut(new PrintWriter(out));
        try {
            new CommandLine.RunLast().execute(command.parseArgs(arguments));
        } catch (CommandLine.ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        return out.toString().strip();
    }
}
