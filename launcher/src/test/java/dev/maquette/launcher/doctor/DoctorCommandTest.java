package dev.maquette.launcher.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.settings.Settings;
import dev.maquette.embedded.EmbeddedServices;
import dev.maquette.storage.database.Migrations;
import dev.maquette.storage.database.Readiness;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One set of real stores through its life: new, migrated, misconfigured, stopped. Every address is on loopback. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DoctorCommandTest {
    private static final String KEY = "the-operators-own-key";

    @TempDir
    static Path folder;

    @TempDir
    Path elsewhere;

    private static EmbeddedServices services;
    private static HttpServer outside;
    private static volatile String allowedOrigin = "";

    private final Map<String, String> environment = new HashMap<>(services.settings());

    @BeforeAll
    static void start() throws IOException {
        services = EmbeddedServices.start(folder, Map.of());
        outside = HttpServer.create(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", DoctorCommandTest::answer);
        outside.start();
    }

    @AfterAll
    static void stop() {
        outside.stop(0);
        services.close();
    }

    @Test
    @Order(1)
    void anOutsideDatabaseIsNeitherMigratedNorBoundToTheKey() {
        assertFails(examine(), "database", "maquette migrate");
        assertThat(Migrations.run(Settings.of(environment)))
                .isEqualTo(Migrations.scripts().size());

        String real = environment.put("MAQUETTE_SECRET_KEY", Tokens.next(""));
        assertThat(status(examine(), "secret_key")).isEqualTo("ok");
        Readiness.check(Settings.of(services.settings()));
        assertFails(examine(), "secret_key", "Restore that key");

        environment.put("MAQUETTE_SECRET_KEY", real);
        assertThat(examine().get("ok").asBoolean()).isTrue();
    }

    @Test
    @Order(2)
    void aRunningInstanceNeedsNoSettingsAndKeepsNoTrace() throws IOException {
        String text = run(Map.of(), folder, 0, "--role", "api");

        assertThat(text).containsPattern("ok +data_folder .* is in use").endsWith("Failed: 0.\n");
        Stream.of("database", "database.role", "database.schema", "secret_key", "bucket", "bucket.presign", "redis")
                .forEach(check -> assertThat(text).containsPattern("(?m)^ok +" + check + " "));
        try (Stream<Path> objects = Files.walk(folder.resolve("s3"))) {
            assertThat(objects.filter(Files::isRegularFile)).isEmpty();
        }
    }

    @Test
    @Order(3)
    void eachChainIsCheckedForItsIdAndItsContracts() {
        TestChain.get();
        environment.putAll(TestChain.settings());
        environment.put("MAQUETTE_RPC_URL_8453", TestChain.URL);
        JsonNode report = examine();
        assertThat(status(report, "chain.31337")).isEqualTo("ok");
        assertFails(report, "chain.8453", "MAQUETTE_RPC_URL_8453");
        assertThat(finding(report, "chain.8453").get("detail").asString()).contains("serves chain 31337 instead");

        environment.put("MAQUETTE_REPUTATION_REGISTRY_31337", TestChain.newAddress());
        assertFails(examine(), "chain.31337", "MAQUETTE_REPUTATION_REGISTRY_31337");
    }

    @Test
    @Order(3)
    void eachBrokenPartIsNamedWithItsRemedyAndNoSecret() throws IOException {
        String closed = "127.0.0.1:" + TestServer.freePort();
        environment.put("MAQUETTE_DATABASE_URL", environment.get("MAQUETTE_DATABASE_OWNER_URL"));
        environment.put("MAQUETTE_S3_SECRET_ACCESS_KEY", "a-wrong-secret");
        environment.put("MAQUETTE_REDIS_URL", "redis://:a-wrong-secret@" + closed);
        environment.put("MAQUETTE_SMTP_URL", "smtp://me:a-wrong-secret@" + closed);
        environment.put("MAQUETTE_OTLP_ENDPOINT", outsideUrl());
        environment.put("MAQUETTE_LOG_FORMAT", "xml");
        environment.put("MAQUETTE_ANTHROPIC_BASE_URL", outsideUrl());
        environment.put("MAQUETTE_ANTHROPIC_API_KEY", "a-wrong-secret");
        environment.put("MAQUETTE_OPENAI_BASE_URL", "http://" + closed);

        JsonNode report = examine();

        assertFails(report, "database.role", "Move that URL");
        assertFails(report, "bucket", "access key");
        assertFails(report, "redis", "MAQUETTE_REDIS_URL");
        assertFails(report, "mail", "MAQUETTE_SMTP_URL");
        assertFails(report, "traces", "MAQUETTE_OTLP_HEADERS");
        assertFails(report, "settings", "Correct that setting");
        assertFails(report, "provider.anthropic", "Renew MAQUETTE_ANTHROPIC_API_KEY");
        assertFails(report, "provider.openai", "MAQUETTE_OPENAI_BASE_URL");
        assertThat(status(report, "provider.elevenlabs")).isEqualTo("skipped");
        assertThat(report.toString()).doesNotContain("a-wrong-secret");
    }

    @Test
    @Order(4)
    void eachProviderIsAskedInItsOwnWay() {
        for (String provider : List.of("ANTHROPIC", "OPENAI", "ELEVENLABS")) {
            environment.put("MAQUETTE_" + provider + "_BASE_URL", outsideUrl());
            environment.put("MAQUETTE_" + provider + "_API_KEY", KEY);
        }

        JsonNode report = examine();

        assertThat(Stream.of("anthropic", "openai", "elevenlabs").map(name -> status(report, "provider." + name)))
                .containsOnly("ok");
    }

    @Test
    @Order(5)
    void aBucketThatClientsReachDirectlyNeedsCorsRules() {
        environment.remove("MAQUETTE_S3_PUBLIC_ENDPOINT");
        JsonNode direct = examine();
        assertThat(status(direct, "bucket.presign")).isEqualTo("ok");
        assertFails(direct, "bucket.cors", "deploy/bucket-cors.json");

        environment.put("MAQUETTE_S3_PUBLIC_ENDPOINT", outsideUrl());
        allowedOrigin = "http://localhost:8080";
        JsonNode wrongServer = examine();
        assertFails(wrongServer, "bucket.presign", "MAQUETTE_S3_PUBLIC_ENDPOINT");
        assertThat(status(wrongServer, "bucket.cors")).isEqualTo("warning");

        allowedOrigin = "*";
        assertThat(status(examine(), "bucket.cors")).isEqualTo("ok");
        environment.put("MAQUETTE_PUBLIC_URL", "https://avatars.example.com");
        assertFails(examine(), "bucket.cors", "https");
    }

    @Test
    @Order(6)
    void aStoppedInstanceIsStartedForTheCheckAndStoppedAgain() {
        services.close();

        assertThat(run(Map.of(), folder, 0, "--role", "api"))
                .contains("holds a stopped instance", "the key that this database was made with");
        assertThat(EmbeddedServices.running(folder)).isEmpty();
    }

    @Test
    void onANewMachineItDrawsAndMakesNoInstance() {
        Path data = elsewhere.resolve("data");
        Map<String, String> given = Map.of("MAQUETTE_DATA_DIR", data.toString());

        assertThat(run(given, data, 0)).containsPattern("ok +opengl").containsPattern("skipped +database");
        assertThat(data).doesNotExist();
        assertThat(run(given, data, 1, "--role", "api")).containsPattern("FAILED +database .* is not set");
    }

    private JsonNode examine() {
        StringWriter out = new StringWriter();
        int status = execute(environment, elsewhere, out, "--json", "--role", "api");
        JsonNode report = JsonMapper.shared().readTree(out.toString());
        assertThat(status).isEqualTo(report.get("ok").asBoolean() ? 0 : 1);
        return report;
    }

    private static String run(Map<String, String> environment, Path data, int status, String... arguments) {
        StringWriter out = new StringWriter();
        assertThat(execute(environment, data, out, arguments)).as("%s", out).isEqualTo(status);
        return out.toString();
    }

    private static int execute(Map<String, String> environment, Path data, StringWriter out, String... arguments) {
        return new CommandLine(new DoctorCommand(environment, () -> data))
                .setOut(new PrintWriter(out))
                .execute(arguments);
    }

    private static void assertFails(JsonNode report, String check, String remedy) {
        assertThat(report.get("ok").asBoolean()).isFalse();
        assertThat(status(report, check)).as("%s in %s", check, report).isEqualTo("failed");
        assertThat(finding(report, check).get("remedy").asString()).contains(remedy);
    }

    private static String status(JsonNode report, String check) {
        return finding(report, check).get("status").asString();
    }

    private static JsonNode finding(JsonNode report, String check) {
        return report.get("checks")
                .valueStream()
                .filter(found -> found.get("check").asString().equals(check))
                .findFirst()
                .orElseThrow(() -> new AssertionError("No " + check + " in " + report));
    }

    private static String outsideUrl() {
        return "http://127.0.0.1:" + outside.getAddress().getPort();
    }

    /** The providers' lists, and a store that answers only preflights. Its refusals quote the key, as some do. */
    private static void answer(HttpExchange exchange) throws IOException {
        var headers = exchange.getRequestHeaders();
        boolean admitted = switch (exchange.getRequestURI().getPath()) {
            case "/v1/models" ->
                ("Bearer " + KEY).equals(headers.getFirst("Authorization"))
                        || (KEY.equals(headers.getFirst("x-api-key")) && headers.containsKey("anthropic-version"));
            case "/v1/voices" -> KEY.equals(headers.getFirst("xi-api-key"));
            default -> exchange.getRequestMethod().equals("OPTIONS");
        };
        exchange.getResponseHeaders().set("Access-Control-Allow-Origin", allowedOrigin);
        exchange.getResponseHeaders().set("Access-Control-Allow-Methods", "GET, PUT");
        exchange.getResponseHeaders().set("Access-Control-Allow-Headers", "Content-Type");
        byte[] body = (admitted ? "{\"data\": []}" : headers.entrySet().toString()).getBytes(StandardCharsets.UTF_8);
        try (exchange) {
            exchange.sendResponseHeaders(admitted ? 200 : 401, body.length);
            exchange.getResponseBody().write(body);
        }
    }
}
