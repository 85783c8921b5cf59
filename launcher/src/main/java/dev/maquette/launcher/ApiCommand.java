package dev.maquette.launcher;

import dev.maquette.api.ApiRole;
import dev.maquette.domain.settings.Settings;
import dev.maquette.storage.Platform;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "api", description = "Run one API replica on the configured Postgres, S3 and Redis.")
final class ApiCommand implements Callable<Integer> {
    @Override
    public Integer call() throws InterruptedException {
        Lifetime.run(lifetime -> {
            lifetime.start(() -> Platform.start(Settings.of(System.getenv()), ApiRole.class));
            Logs.announce("The API is ready");
        });
        return 0;
    }
}
