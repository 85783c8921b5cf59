package dev.maquette.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.standardwebhooks.Webhook;
import dev.maquette.api.ApiRole;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.FullWorkspace;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.WebhookReceiver;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.webhook.Courier;
import dev.maquette.embedded.EmbeddedServices;
import dev.maquette.launcher.backup.BackupCommand;
import dev.maquette.launcher.backup.RestoreCommand;
import dev.maquette.storage.Platform;
import dev.maquette.storage.database.DatabaseUrl;
import dev.maquette.storage.database.Migrations;
import dev.maquette.storage.database.Readiness;
import dev.maquette.storage.objects.S3Objects;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import picocli.CommandLine;

/** One backup of a running instance, and all the places to which it goes or may not go. */
class BackupTest {
    @TempDir
    static Path folder;

    private static FullWorkspace workspace;
    private static Map<String, Long> rows;
    private static Path backup;
    private static EmbeddedServices outside;

    private record Ran(int status, String said) {}

    @BeforeAll
    static void backUpARunningInstance() throws IOException {
        workspace = FullWorkspace.make();
        Map<String, String> running =
                Map.of("MAQUETTE_DATA_DIR", TestServer.get().environment().get("MAQUETTE_DATA_DIR"));
        backup = folder.resolve("first.tar");
        rows = workspace.rows();
        assertThat(run(running, "backup", backup.toString()).status()).isZero();
        outside = EmbeddedServices.start(
                folder.resolve("outside"),
                Map.of(
                        "MAQUETTE_PORT", Integer.toString(TestServer.freePort()),
                        "MAQUETTE_SECRET_KEY", secretKey(),
                        "MAQUETTE_FETCH_ALLOW_HOSTS", "127.0.0.1"));
    }

    @BeforeEach
    void emptyTheOutsideDatabase() {
        sql("drop schema public cascade; create schema public");
    }

    @AfterAll
    static void stop() {
        outside.close();
    }

    @Test
    void goesToANewFolderAndFromThereToOutsideStoresWhereEverythingWorks() throws Exception {
        Map<String, String> embedded =
                Map.of("MAQUETTE_DATA_DIR", folder.resolve("new").toString());
        Path second = folder.resolve("second.tar");
        run(embedded, "restore", backup.toString());
        run(embedded, "backup", "-o", second.toString());
        Map<String, String> keyless = outsideWith("MAQUETTE_SECRET_KEY", "");
        keyless.put("MAQUETTE_DATA_DIR", folder.resolve("keys").toString());

        assertThat(run(keyless, "restore", second.toString()).said()).contains("Restored", "keys/secret.key");

        assertThat(Stream.of(backup, folder.resolve("new/secret.key"), folder.resolve("keys/secret.key")))
                .allSatisfy(file -> assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                        .isEqualTo("rw-------"));
        assertThat(folder.resolve("keys/secret.key")).hasContent(secretKey());
        assertThat(checksums(second))
                .as("every table and object, byte for byte")
                .isEqualTo(checksums(backup));
        rows.forEach((table, count) -> assertThat(Long.parseLong(
                        text("select count(*) from " + table + " where workspace_id = '" + workspace.id() + "'")))
                .as(table)
                .isGreaterThanOrEqualTo(count));
        Settings settings = Settings.of(outside.settings());
        try (ConfigurableApplicationContext api = Platform.start(settings, ApiRole.class)) {
            assertEverythingWorks(Client.at(Site.from(settings).publicUrl()), api.getBean(Courier.class));
        }
    }

    private static void assertEverythingWorks(Client stranger, Courier courier) throws Exception {
        String email = stranger.bearer(workspace.secrets().get(1))
                .get("/api/auth/me")
                .expect(200)
                .text("/user/email");
        Client owner = stranger.withCookieOf(
                stranger.post("/api/auth/login", Map.of("email", email, "password", Client.PASSWORD))
                        .expect(200));
        assertThat(stranger.get(workspace.avatar() + "/original").bytes()).isEqualTo(workspace.file());
        String agent = owner.get("/api/agents").text("/agents/0/id");
        assertThat(owner.get("/api/agent-memory?q=tea&agentId=" + agent).body())
                .contains("Kim likes\\ttea \\\\ and\\ncake.");
        // This takes the upload's object, and needs the sequences, the triggers and the queue.
        owner.post("/api/avatars", Map.of("storage_key", workspace.unusedUpload()))
                .expect(201);
        assertThat(text("select reference_count from blob where sha256 = '" + Models.sha256(workspace.file()) + "'"))
                .isEqualTo(text(
                        "select count(*) from asset_version, unnest(array[original_sha256, model_sha256]) h where h = '"
                                + Models.sha256(workspace.file()) + "'"));
        assertThatThrownBy(() -> sql("insert into monthly_use values ('ws_missing', current_date, 'x', 1)"))
                .hasMessageContaining("foreign key");

        WebhookReceiver receiver = new WebhookReceiver();
        String hook = "/api/webhooks/" + owner.get("/api/webhooks").text("/webhooks/0/id");
        owner.patch(hook, Map.of("url", receiver.url())).expect(200);
        courier.deliver(workspace.id(), owner.post(hook + "/test", null).text("/id"));
        WebhookReceiver.Post post = receiver.next();
        new Webhook(workspace.secrets().getFirst()).verify(post.body(), post.headers());
    }

    @Test
    void anOlderSchemaRestoresOverANewerEmptyOneAndIsMigrated() throws IOException {
        Settings settings = Settings.of(outside.settings());
        Migrations.rebuild(settings, "V10__widgets.sql");
        sql(
                "insert into account values ('usr_old', 'old@example.com', 'Old', 'x', 0, now()); update plan set max_avatars = 7");
        Path old = folder.resolve("old.tar");
        run(outside.settings(), "backup", old.toString());
        assertThatThrownBy(() -> Readiness.check(settings))
                .as("backing up migrates nothing")
                .hasMessageContaining("not up to date");
        Migrations.rebuild(settings, Migrations.scripts().getLast());
        Path gzipped = folder.resolve("old.tar.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(gzipped))) {
            Files.copy(old, out);
        }

        assertThat(run(outside.settings(), "restore", gzipped.toString()).said())
                .contains("Migrations applied: " + (Migrations.scripts().size() - 10));

        Readiness.check(settings);
        assertThat(text("select email || (select max(max_avatars) from plan) from account"))
                .isEqualTo("old@example.com7");
    }

    @Test
    void aDamagedArchiveIsRefusedWithItsCauseBeforeAnythingIsTouched() throws IOException {
        byte[] whole = Files.readAllBytes(backup);
        String text = new String(whole, StandardCharsets.ISO_8859_1);
        int object = text.indexOf("glTF\2");
        int checksums = text.lastIndexOf("SHA256SUMS");
        Map<String, byte[]> broken = Map.of(
                "cut short in objects/", Arrays.copyOf(whole, object + 10),
                "cut short after missing.txt", Arrays.copyOf(whole, checksums),
                "cut short in SHA256SUMS", Arrays.copyOf(whole, checksums + 700),
                "does not match its checksum", flipped(whole, object + 20),
                "manifest.json does not match", flipped(whole, text.indexOf("\"tables\"")),
                "is in format 3", flipped(whole, text.indexOf("\"version\" : 1") + 12),
                "not a Maquette backup", Models.square(),
                "no tar", new byte[0]);
        Map<String, String> fresh =
                Map.of("MAQUETTE_DATA_DIR", folder.resolve("untouched").toString());

        for (Map.Entry<String, byte[]> each : broken.entrySet()) {
            Path file = Files.write(folder.resolve("broken.tar"), each.getValue());
            refused(each.getKey(), fresh, "restore", file.toString());
        }

        assertThat(run(fresh, "restore", "--check", backup.toString()).said())
                .contains("is whole", "with the secret key");
        refused("holds no instance", fresh, "backup", folder.resolve("none.tar").toString());
        refused("exists already", outside.settings(), "backup", backup.toString());
        assertThat(folder).isDirectoryNotContaining("glob:**{untouched,none.tar,.maquette-*}");
        assertThat(backup).hasBinaryContent(whole);
    }

    @Test
    void aTargetThatHoldsAnythingOrRunsOrIsOlderOrHasAnotherKeyIsRefused() throws SQLException {
        refused(
                "is not empty",
                Map.of("MAQUETTE_DATA_DIR", TestServer.get().environment().get("MAQUETTE_DATA_DIR")),
                "restore",
                backup.toString());
        workspace.key().get("/api/auth/me").expect(200);
        refused("tar -xOf", outsideWith("MAQUETTE_SECRET_KEY", Tokens.next("")), "restore", backup.toString());

        Settings settings = Settings.of(outside.settings());
        Migrations.run(settings);
        sql("create table invoice as select 42 as total");
        refused("not Maquette's (invoice)", outside.settings(), "restore", backup.toString());
        assertThat(text("select total from invoice")).isEqualTo("42");
        sql("drop table invoice");
        try (Connection serving = DatabaseUrl.runtime(settings).connect()) {
            refused("is running", outside.settings(), "restore", backup.toString());
            assertThat(serving.isValid(0)).isTrue();
        }

        sql("""
                insert into flyway_schema_history select 999, '999', 'later', type, 'V999__later.sql', 0, installed_by, now(), 0, true
                from flyway_schema_history limit 1""");
        String newer = folder.resolve("newer.tar").toString();
        run(outside.settings(), "backup", newer);
        refused("V999__later.sql", outside.settings(), "restore", newer);
    }

    @Test
    void filesThatTheBucketLostAreReportedAndTheRestRestoresWithoutItsKey() throws IOException {
        run(outside.settings(), "restore", backup.toString());
        String where =
                " from blob where workspace_id = '" + workspace.id() + "' and reference_count > 0 order by id limit 1";
        String key = "select 'blobs/' || workspace_id || '/' || sha256 || '.' || id" + where;
        try (S3Objects objects = new S3Objects(Settings.of(outside.settings()))) {
            objects.delete(text(key));
            objects.put(text(key + " offset 1"), Files.writeString(folder.resolve("rot"), "rot"));
        }
        String partial = folder.resolve("partial.tar").toString();
        refused("is not the key", outsideWith("MAQUETTE_SECRET_KEY", Tokens.next("")), "backup", partial);

        Ran ran = run(outside.settings(), "backup", "--no-secret-key", partial);

        assertThat(ran.status()).isEqualTo(3);
        assertThat(ran.said()).contains("lacks or has altered: 2", text(key));
        assertThat(Files.readString(Path.of(partial), StandardCharsets.ISO_8859_1))
                .doesNotContain(secretKey());
        emptyTheOutsideDatabase();
        Map<String, String> keyless = outsideWith("MAQUETTE_SECRET_KEY", "");
        refused("does not hold the key", keyless, "restore", partial);
        assertThat(run(keyless, "restore", "--no-secret-key", partial).said()).contains("forget-secret-key");
        assertThat(text("select count(*) from blob where state = 'WRITING' and reference_count > 0"))
                .isEqualTo("2");
    }

    private static String secretKey() {
        return TestServer.get().environment().get("MAQUETTE_SECRET_KEY");
    }

    private static Map<String, String> outsideWith(String name, String value) {
        Map<String, String> settings = new HashMap<>(outside.settings());
        settings.put(name, value);
        return settings;
    }

    private static byte[] flipped(byte[] whole, int index) {
        byte[] copy = whole.clone();
        copy[index] ^= 2;
        return copy;
    }

    /** Asks the system's own tools, which also shows that they can open an archive and check it. */
    private static List<String> checksums(Path archive) throws IOException, InterruptedException {
        Path unpacked = Files.createTempDirectory(folder, "unpacked");
        Process tools = new ProcessBuilder(
                        "sh",
                        "-c",
                        "tar -xf \"$0\" && { sha256sum -c SHA256SUMS || shasum -a 256 -c SHA256SUMS; } >/dev/null",
                        archive.toString())
                .directory(unpacked.toFile())
                .start();
        assertThat(tools.waitFor()).isZero();
        return Files.readAllLines(unpacked.resolve("SHA256SUMS")).stream()
                .filter(line -> !line.endsWith("manifest.json"))
                .toList();
    }

    private static void sql(String statement) {
        try (Connection connection =
                        DatabaseUrl.owner(Settings.of(outside.settings())).connect();
                Statement plain = connection.createStatement()) {
            plain.execute(statement);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String text(String query) {
        try (Connection connection =
                DatabaseUrl.owner(Settings.of(outside.settings())).connect()) {
            return JdbcClient.create(new SingleConnectionDataSource(connection, true))
                    .sql(query)
                    .query(String.class)
                    .single();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void refused(String cause, Map<String, String> environment, String... arguments) {
        assertThatThrownBy(() -> run(environment, arguments))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining(cause);
    }

    private static Ran run(Map<String, String> environment, String... arguments) {
        StringWriter said = new StringWriter();
        try (Stores stores = new Stores(environment)) {
            CommandLine command = new CommandLine(CommandLine.Model.CommandSpec.create())
                    .addSubcommand(new BackupCommand(stores))
                    .addSubcommand(new RestoreCommand(stores))
                    .setOut(new PrintWriter(said))
                    .setErr(new PrintWriter(said));
            return new Ran(new CommandLine.RunLast().execute(command.parseArgs(arguments)), said.toString());
        } catch (CommandLine.ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
