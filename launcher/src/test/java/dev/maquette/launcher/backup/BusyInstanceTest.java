package dev.maquette.launcher.backup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.blob.ObjectStore;
import dev.maquette.domain.blob.StoredBlob;
import dev.maquette.domain.health.Outages;
import dev.maquette.domain.sweep.Sweeps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Things happen to the instance after the snapshot, just as the backup turns to the bucket. */
class BusyInstanceTest {
    @TempDir
    Path folder;

    private final TestServer server = TestServer.get();
    private final ObjectStore bucket = server.bean(ObjectStore.class);
    private final Client owner = Client.register();
    private final String workspace = owner.workspaceId();

    @Test
    void noBlobIsPurgedUntilTheBackupHasEnded() throws Exception {
        String key = keyOf(Models.square(0x13579bff));

        Backup.Report report = backUp(() -> {
            release();
            server.bean(Sweeps.class).run();
        });

        assertThat(report.lost()).isEmpty();
        assertThat(entries()).contains(Layout.OBJECTS + key);
        // Postgres lets go of the lock a moment after the connection has closed.
        Awaitility.await().atMost(Duration.ofSeconds(90)).until(() -> {
            server.bean(Sweeps.class).run();
            return server.owner()
                    .sql("select from blob where workspace_id = ?")
                    .param(workspace)
                    .query()
                    .listOfRows()
                    .isEmpty();
        });
        assertThat(bucket.open(key)).isEmpty();
    }

    @Test
    void aPurgeThatWasUnderWayAndAStoreThatStumblesAreNoLoss() throws Exception {
        String key = keyOf(Models.square(0x97531bff));

        Backup.Report report = backUp(() -> {
            release();
            server.bean(Blobs.class).sweep(workspace, key.substring(key.lastIndexOf('.') + 1));
            throw Outages.objectStore();
        });

        assertThat(report.lost()).isEmpty();
        assertThat(report.purged()).isOne();
        assertThat(entries())
                .doesNotContain(Layout.OBJECTS + key)
                .filteredOn(name -> name.startsWith(Layout.OBJECTS))
                .hasSize((int) report.objects());
    }

    private String keyOf(byte[] file) {
        Models.ready(owner, file);
        return server.owner()
                .sql("select * from blob where workspace_id = ? and sha256 = ?")
                .params(workspace, Models.sha256(file))
                .query(StoredBlob.class)
                .single()
                .key();
    }

    /** As though the avatar had been purged over an hour ago. */
    private void release() {
        server.owner()
                .sql("delete from asset where workspace_id = ?")
                .param(workspace)
                .update();
        server.owner()
                .sql("update blob set held_until = now() - interval '1 minute' where workspace_id = ?")
                .param(workspace)
                .update();
    }

    private Backup.Report backUp(Runnable meanwhile) throws IOException, SQLException {
        Queue<Runnable> once = new ArrayDeque<>(List.of(meanwhile));
        ObjectStore watched = (ObjectStore) java.lang.reflect.Proxy.newProxyInstance(
                ObjectStore.class.getClassLoader(), new Class<?>[] {ObjectStore.class}, (self, method, arguments) -> {
                    synchronized (once) {
                        Optional.ofNullable(once.poll()).ifPresent(Runnable::run);
                    }
                    return method.invoke(bucket, arguments);
                });
        try (Scratch scratch = new Scratch(folder)) {
            return new Backup(server.settings(), watched, scratch)
                    .writeTo(Files.newOutputStream(folder.resolve("backup.tar")), true);
        }
    }

    private List<String> entries() throws IOException {
        List<String> names = new ArrayList<>();
        try (Scratch scratch = new Scratch(folder)) {
            Archive.verify(folder.resolve("backup.tar"), scratch).read(scratch, (name, content) -> names.add(name));
        }
        return names;
    }
}
