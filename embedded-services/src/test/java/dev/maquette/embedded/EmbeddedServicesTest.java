package dev.maquette.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

class EmbeddedServicesTest {
    private static final Map<String, String> ALL_OUTSIDE = Map.of(
            "MAQUETTE_DATABASE_URL", "postgres://outside",
            "MAQUETTE_S3_BUCKET", "outside",
            "MAQUETTE_REDIS_URL", "redis://outside");

    @TempDir
    Path temp;

    @Test
    void storesAreDurableAndKeepTheirDataAcrossRestarts() throws Exception {
        Path data = temp.resolve("data with spaces");
        String secret;
        try (var services = EmbeddedServices.start(data, Map.of("MAQUETTE_PORT", "9123"));
                var s3 = s3(services.settings())) {
            String owner = services.settings().get("MAQUETTE_DATABASE_OWNER_URL");
            assertThat(query(owner, "select current_setting('fsync') || current_setting('synchronous_commit')"))
                    .isEqualTo("onon");
            assertThat(query(owner, "show is_superuser")).isEqualTo("off");
            assertThat(query(owner, "select lower('ÄÖЯ')")).isEqualTo("äöя");
            assertThatThrownBy(() -> query(owner.replaceAll(":\\w+@", ":wrong@"), "select 1"))
                    .hasMessageContaining("password authentication failed");
            query(owner, "select 1; create table kept as select 'row' as value");
            s3.putObject(put -> put.bucket("maquette").key("a/b"), RequestBody.fromString("blob"));
            s3.copyObject(copy -> copy.sourceBucket("maquette")
                    .sourceKey("a/b")
                    .destinationBucket("maquette")
                    .destinationKey("c/d"));

            assertThat(services.settings()).containsEntry("MAQUETTE_S3_PUBLIC_ENDPOINT", "http://localhost:9123");
            assertThat(EmbeddedServices.running(data).orElseThrow())
                    .containsEntry("MAQUETTE_DATABASE_OWNER_URL", owner);
            secret = services.settings().get("MAQUETTE_SECRET_KEY");
        }
        assertThat(ProcessHandle.current().descendants()).isEmpty();
        assertThat(EmbeddedServices.running(data)).isEmpty();

        try (var services = EmbeddedServices.start(data, Map.of("MAQUETTE_DATABASE_POOL_SIZE", "4"));
                var s3 = s3(services.settings())) {
            assertThat(query(services.settings().get("MAQUETTE_DATABASE_OWNER_URL"), "table kept"))
                    .isEqualTo("row");
            assertThat(s3.getObjectAsBytes(get -> get.bucket("maquette").key("c/d"))
                            .asUtf8String())
                    .isEqualTo("blob");
            assertThat(services.settings()).containsEntry("MAQUETTE_SECRET_KEY", secret);
        }
    }

    @Test
    void configuredStoresAreLeftAloneAndTheSecretIsPrivate() throws Exception {
        try (var services = EmbeddedServices.start(temp, ALL_OUTSIDE)) {
            assertThat(services.settings()).containsAllEntriesOf(ALL_OUTSIDE).doesNotContainKey("MAQUETTE_S3_ENDPOINT");
            assertThat(ProcessHandle.current().descendants()).isEmpty();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(temp.resolve("secret.key"))))
                    .isEqualTo("rw-------");
            assertThatThrownBy(() -> EmbeddedServices.start(temp, ALL_OUTSIDE))
                    .hasMessageContaining("Another Maquette is running");
        }
    }

    @Test
    void aDatabaseThatLostItsKeyGetsNoNewOne() throws Exception {
        Files.createDirectory(temp.resolve("postgres"));

        assertThatThrownBy(() -> EmbeddedServices.start(temp, Map.of())).hasMessageContaining("not its secret key");
        assertThat(temp.resolve("secret.key")).doesNotExist();
    }

    @Test
    void aFailedStartSaysWhyAndLeavesNothingRunning() throws Exception {
        Disk.privateFolder(temp.resolve("postgres"));

        assertThatThrownBy(() -> EmbeddedServices.start(temp, Map.of("MAQUETTE_SECRET_KEY", "given")))
                .hasMessageContainingAll("postgres did not start", "postgresql.conf");
        assertThat(ProcessHandle.current().descendants()).isEmpty();
    }

    @Test
    void aRecordedPidThatNowBelongsToAnotherProgramIsSpared() throws Exception {
        Process other = new ProcessBuilder("sleep", "60").start();
        try {
            Disk.writePrivate(
                    temp.resolve("run/postgres.pid"),
                    other.pid() + " " + other.info().startInstant().orElseThrow());
            EmbeddedServices.start(temp, ALL_OUTSIDE).close();
            assertThat(other.isAlive()).isTrue();
        } finally {
            other.destroyForcibly().waitFor();
        }
    }

    @Test
    void rootWithoutNamespacesRunsPostgresAsNobody() throws Exception {
        Files.setPosixFilePermissions(temp, PosixFilePermissions.fromString("rwxr-xr-x"));
        assumeTrue(Commands.works(PostgresUser.NOBODY.command("test", "-x", temp.toString())), "Needs root");

        try (DataFolder folder = DataFolder.tryLock(temp).orElseThrow();
                Postgres postgres =
                        Postgres.start(folder, new Programs(temp.resolve("unreachable")), PostgresUser.NOBODY)) {
            assertThat(query(postgres.settings().get("MAQUETTE_DATABASE_OWNER_URL"), "select 'up'"))
                    .isEqualTo("up");
            assertThat(Files.getAttribute(temp.resolve("postgres/PG_VERSION"), "unix:uid"))
                    .isEqualTo(65534);
        }
    }

    private static String query(String url, String sql) throws SQLException {
        URI uri = URI.create(url);
        String[] user = uri.getUserInfo().split(":");
        try (var connection = DriverManager.getConnection(
                        "jdbc:postgresql://127.0.0.1:" + uri.getPort() + uri.getPath(), user[0], user[1]);
                var statement = connection.createStatement()) {
            statement.execute(sql);
            var rows = statement.getResultSet();
            rows.next();
            return rows.getString(1);
        }
    }

    private static S3Client s3(Map<String, String> settings) {
        return S3Client.builder()
                .endpointOverride(URI.create(settings.get("MAQUETTE_S3_ENDPOINT")))
                .region(Region.US_EAST_1)
                .forcePathStyle(true)
                .credentialsProvider(() -> AwsBasicCredentials.create(
                        settings.get("MAQUETTE_S3_ACCESS_KEY_ID"), settings.get("MAQUETTE_S3_SECRET_ACCESS_KEY")))
                .build();
    }
}
