package dev.maquette.launcher;

import dev.maquette.api.ApiRole;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.signup.Signup;
import dev.maquette.domain.signup.SignupMode;
import dev.maquette.storage.Platform;
import dev.maquette.worker.WorkerRole;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
        name = "serve",
        description = "Run the API and a worker. Postgres, S3 and Redis are embedded unless they are configured.")
final class ServeCommand implements Callable<Integer> {
    @Override
    public Integer call() throws InterruptedException {
        Settings given = Settings.of(System.getenv());
        Site site = Site.from(given);
        Path data = Stores.dataFolder(given);
        Lifetime.run(lifetime -> {
            Logs.announce("Starting Maquette, with its data in " + data);
            Optional<ClassArchive> archive = ClassArchive.wanted();
            StartingStores stores = lifetime.start(() -> new StartingStores(data, System.getenv()));
            var context = lifetime.start(() -> Platform.start(given, stores::await, ApiRole.class, WorkerRole.class));
            welcome(site, context.getBean(Signup.class));
            archive.ifPresent(missing -> lifetime.start(missing::makeInBackground));
        });
        return 0;
    }

    private static void welcome(Site site, Signup signup) {
        if (Logs.areJson()) {
            Logs.announce("Maquette is ready at " + site.publicUrl());
            return;
        }
        String token = signup.firstAccountToken().orElse("YOUR_INVITATION");
        System.out.printf(
                """

                Maquette is ready at %1$s

                  See the starter avatar   %1$s/api/avatars/avtr_starter/render.png?pose=wave
                  Read the API             %1$s/docs
                  Make an account and render your own avatar:

                    curl -c cookies.txt %1$s/api/auth/register -H 'Content-Type: application/json' \\
                      -d '{"email": "you@example.com", "password": "a long passphrase"%2$s}'
                    curl -b cookies.txt '%1$s/api/avatars?wait=60' -F file=@avatar.glb

                  The answer's thumbnail_url is its preview. Ctrl-C stops everything.

                """, site.publicUrl(), signup.mode() == SignupMode.OPEN ? "" : ", \"token\": \"" + token + "\"");
    }
}
