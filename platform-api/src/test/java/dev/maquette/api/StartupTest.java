package dev.maquette.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.AtOnce;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.embedded.EmbeddedServices;
import dev.maquette.storage.Platform;
import dev.maquette.storage.database.DatabaseUrl;
import dev.maquette.storage.database.Migrations;
import dev.maquette.storage.database.Readiness;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** An operator's first hour, on a database of its own. */
@ExtendWith(OutputCaptureExtension.class)
class StartupTest {
    @TempDir
    static Path folder;

    private static EmbeddedServices services;
    private static JdbcClient superuser;
    private static final AtomicInteger DATABASES = new AtomicInteger();

    private final Map<String, String> environment = new HashMap<>(services.settings());

    @BeforeAll
    static void startStores() throws IOException {
        services = EmbeddedServices.start(folder, Map.of("MAQUETTE_PORT", Integer.toString(TestServer.freePort())));
        superuser = connect(
                services.settings().get("MAQUETTE_DATABASE_URL").replaceFirst("//.*@", "//" + superuserLogin() + "@"));
    }

    @AfterAll
    static void stopStores() {
        services.close();
    }

    @BeforeEach
    void useAnEmptyDatabase() {
        String name = "empty" + DATABASES.incrementAndGet();
        superuser.sql("create database " + name + " owner maquette_owner").update();
        environment.replaceAll(
                (key, value) -> key.contains("_DATABASE_") ? value.replaceFirst("(:\\d+)/\\w+", "$1/" + name) : value);
    }

    @Test
    void migrationsCanRaceAndMakeARoleOfAnyName() {
        signInAs("Odd%22Name:p%40ss'w+rd");

        List<CompletableFuture<Integer>> racers = Stream.generate(
                        () -> CompletableFuture.supplyAsync(() -> Migrations.run(settings())))
                .limit(2)
                .toList();

        assertThat(racers.stream().map(CompletableFuture::join)).containsOnlyOnce(0);
        Readiness.check(settings());
    }

    @Test
    void whatIsNotFitToServeIsRefusedWithItsCause() throws IOException {
        signInAs("newcomer:secret");
        assertRefused("run `maquette migrate`");
        Migrations.run(settings());
        Readiness.check(settings());

        String secret = environment.remove("MAQUETTE_SECRET_KEY");
        assertRefused("MAQUETTE_SECRET_KEY is not set");
        environment.put("MAQUETTE_SECRET_KEY", "short");
        assertRefused("at least 32 characters");
        environment.put("MAQUETTE_SECRET_KEY", secret + "x");
        assertRefused("is not the key that this database was made with");
        environment.put("MAQUETTE_SECRET_KEY", secret);

        connect(environment.get("MAQUETTE_DATABASE_OWNER_URL"))
                .sql("delete from flyway_schema_history where version = '2'")
                .update();
        assertRefused("lacks V2__idempotency.sql");
        superuser
                .sql("create role deputy login password 'secret' in role maquette_owner")
                .update();
        signInAs("deputy:secret");
        assertRefused("the owner of the schema");
        signInAs("newcomer:secret");
        for (String power : List.of("BYPASSRLS", "CREATEROLE", "REPLICATION")) {
            superuser.sql("alter role newcomer " + power).update();
            assertRefused("a " + power + " role");
            superuser.sql("alter role newcomer no" + power).update();
        }
        superuser.sql("grant pg_read_server_files to newcomer").update();
        assertRefused("the server's files");
        superuser.sql("revoke pg_read_server_files from newcomer").update();
        superuser
                .sql("alter database empty" + DATABASES.get() + " owner to newcomer")
                .update();
        assertRefused("the owner of the database");
        signInAs(superuserLogin());
        assertRefused("a superuser");
        environment.put("MAQUETTE_DATABASE_URL", environment.get("MAQUETTE_DATABASE_OWNER_URL"));
        assertRefused("the owner of the schema");
        assertThatThrownBy(() -> Migrations.run(settings())).hasMessageContaining("must name another role");
    }

    /** One start covers several things, as starts are slow. */
    @Test
    void aPublicInstanceWithNoMailOrRedisLetsInOnlyItsFirstAccount(CapturedOutput log) {
        environment.put("MAQUETTE_PUBLIC_URL", "https://avatars.example.com/");
        environment.put(
                "MAQUETTE_REDIS_URL",
                environment.get("MAQUETTE_REDIS_URL").replaceFirst("//(.*@)?", "//nobody:wrong@"));
        environment.put("MAQUETTE_BCRYPT_COST", "4");
        Migrations.run(settings());
        System.setProperty("server.servlet.context-path", "/not-ours");
        try (ConfigurableApplicationContext context = Platform.start(settings(), ApiRole.class)) {
            assertThat(context.getEnvironment().getProperty("PATH")).isNull();
            Client stranger = Client.at("http://127.0.0.1:" + environment.get("MAQUETTE_PORT"));
            Matcher link = Pattern.compile("https://avatars.example.com/join\\?token=(\\w+)")
                    .matcher(log.getAll());
            assertThat(link.find()).as("the first account's link in the log").isTrue();

            register(stranger, "").refused(403, "FORBIDDEN");
            register(stranger, "first_guess").refused(404, "NOT_FOUND");
            List<Answer> racers = AtOnce.send(3, index -> register(stranger, link.group(1)));
            assertThat(racers).extracting(Answer::status).containsExactlyInAnyOrder(201, 403, 403);
            Answer first = racers.stream()
                    .filter(answer -> answer.status() == 201)
                    .findFirst()
                    .orElseThrow();
            assertThat(first.header("Set-Cookie"))
                    .startsWith("__Host-maquette_session=")
                    .contains("Secure");
            stranger.withCookieOf(first).member("editor").get("/api/usage").expect(200);

            stranger.post("/api/auth/forgot-password", Map.of("email", "owner@example.com"))
                    .refused(409, "MAIL_NOT_CONFIGURED");

            // No proxy is trusted here, so the forwarded address of each new client buys nothing.
            assertThat(AtOnce.send(
                            40,
                            index -> Client.at("http://127.0.0.1:" + environment.get("MAQUETTE_PORT"))
                                    .get("/api/auth/me")))
                    .extracting(Answer::status)
                    .containsOnly(401, 429);
            assertThat(log.getAll()).containsOnlyOnce("Redis is away");
        } finally {
            System.clearProperty("server.servlet.context-path");
        }
    }

    private static Answer register(Client client, String token) {
        return client.post(
                "/api/auth/register", Map.of("email", Client.newEmail(), "password", Client.PASSWORD, "token", token));
    }

    private void assertRefused(String cause) {
        assertThatThrownBy(() -> Platform.start(settings(), ApiRole.class))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining(cause);
    }

    private void signInAs(String login) {
        environment.compute("MAQUETTE_DATABASE_URL", (name, url) -> url.replaceFirst("//.*@", "//" + login + "@"));
    }

    private Settings settings() {
        return Settings.of(environment);
    }

    private static String superuserLogin() throws IOException {
        return "postgres:"
                + Files.readString(folder.resolve("credentials/postgres-superuser"))
                        .strip();
    }

    private static JdbcClient connect(String url) {
        return JdbcClient.create(new SingleConnectionDataSource(
                DatabaseUrl.owner(Settings.of(Map.of("MAQUETTE_DATABASE_OWNER_URL", url)))
                        .connect(),
                true));
    }
}
