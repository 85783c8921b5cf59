package dev.maquette.launcher.backup;

import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.embedded.SecretKeyFile;
import dev.maquette.storage.database.DatabaseUrl;
import dev.maquette.storage.database.Migrations;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.springframework.dao.DataAccessException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code maquette restore}. */
@Command(
        name = "restore",
        description = "Put a backup into empty stores, embedded or outside, and bring its schema up to date.")
@SuppressWarnings("NullAway.Init")
public final class RestoreCommand implements Runnable {
    private final Instance instance;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "What `maquette backup` wrote. It may be gzipped.")
    private Path file;

    @Option(
            names = "--check",
            description = "Only check that the archive is whole and that this release can restore it.")
    private boolean onlyCheck;

    @Option(
            names = "--no-secret-key",
            description = "Go on without the backup's key. Then run `maquette admin forget-secret-key`.")
    private boolean withoutSecretKey;

    public RestoreCommand(Instance instance) {
        this.instance = instance;
    }

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        try (Scratch scratch = new Scratch(Scratch.systemFolder())) {
            Archive archive = Archive.verify(file, scratch);
            String content = archive.manifest().rows() + " rows and " + archive.objects() + " files, as of "
                    + archive.manifest().createdAt().truncatedTo(ChronoUnit.SECONDS);
            if (onlyCheck) {
                out.println(file + " is whole: " + content + (archive.secretKey() == null ? ", without" : ", with")
                        + " the secret key.");
            } else {
                restore(archive, scratch, content, out);
            }
        } catch (IOException | UncheckedIOException | SQLException | DataAccessException e) {
            throw new SetupException("Nothing was restored, and it can be tried again: " + e.getMessage(), e);
        } finally {
            out.flush();
        }
    }

    private void restore(Archive archive, Scratch scratch, String content, PrintWriter out)
            throws IOException, SQLException {
        SecretKeyFile keyFile = new SecretKeyFile(instance.dataFolder());
        Optional<String> key = withoutSecretKey ? Optional.empty() : keyToKeep(archive, keyFile);
        Settings settings = instance.existingOrNew(key.orElse(null));
        new Restore(archive, settings, scratch).run(() -> key.ifPresent(found -> keep(found, keyFile)));
        out.println("Restored " + content + ", into "
                + (instance.embedsDatabase()
                        ? instance.dataFolder()
                        : DatabaseUrl.owner(settings).toString().replaceFirst("^jdbc:", ""))
                + ".");
        int applied = Migrations.run(settings);
        if (applied > 0) {
            out.println("Its schema was older. Migrations applied: " + applied + ".");
        }
        if (withoutSecretKey) {
            out.println("To serve it with another key than its own, first run `maquette admin forget-secret-key`.");
        } else if (key.isPresent() && !instance.embedsDatabase()) {
            out.println("Its secret key is in " + keyFile.path()
                    + ". Give it to every api and worker as MAQUETTE_SECRET_KEY.");
        }
    }

    /** Refuses a key that could not serve the data, and gives the one that the data folder is to keep, if any. */
    private Optional<String> keyToKeep(Archive archive, SecretKeyFile keyFile) {
        Manifest manifest = archive.manifest();
        Optional<String> given = instance.given().optional("SECRET_KEY");
        if (given.isPresent()) {
            if (!manifest.accepts(given.get())) {
                throw Settings.invalid(
                        "SECRET_KEY", "is not the key that this backup was made with. " + keyAdvice(archive));
            }
            return Optional.empty();
        }
        Optional<String> key =
                Optional.ofNullable(archive.secretKey()).or(() -> keyFile.read().filter(manifest::accepts));
        if (key.isEmpty() && manifest.secretFingerprint() != null) {
            throw Settings.invalid("SECRET_KEY", "is not set. " + keyAdvice(archive));
        }
        if (!instance.embedsDatabase()
                && keyFile.read().isPresent()
                && !keyFile.read().equals(key)) {
            throw Settings.invalid(
                    "SECRET_KEY",
                    "is not set, and " + keyFile.path() + " is another instance's. " + keyAdvice(archive));
        }
        return key;
    }

    private String keyAdvice(Archive archive) {
        return (archive.secretKey() == null
                        ? "The archive does not hold the key: set it, or add --no-secret-key if it is lost."
                        : "Set it to what `tar -xOf " + file + " " + Layout.SECRET_KEY + "` prints.")
                + " Nothing was changed.";
    }

    private static void keep(String key, SecretKeyFile keyFile) {
        try {
            keyFile.replace(key);
        } catch (IOException e) {
            throw new SetupException(
                    "Cannot write the secret key to " + keyFile.path()
                            + ". Set MAQUETTE_SECRET_KEY to it, or MAQUETTE_DATA_DIR to a folder for it. Nothing was changed.",
                    e);
        }
    }
}
