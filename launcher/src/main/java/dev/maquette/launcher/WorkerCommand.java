package dev.maquette.launcher;

import dev.maquette.domain.settings.Settings;
import dev.maquette.storage.Platform;
import dev.maquette.worker.WorkerRole;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "worker", description = "Run one worker on the configured Postgres, S3 and Redis.")
final class WorkerCommand implements Callable<Integer> {
    @Override
    public Integer call() throws InterruptedException {
        Lifetime.run(lifetime -> {
            lifetime.start(() -> Platform.start(Settings.of(System.getenv()), WorkerRole.class));
            Logs.announce("The worker is ready");
        });
        return 0;
    }
}
