package dev.maquette.launcher.backup;

import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.storage.objects.S3Objects;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code maquette backup}. */
@Command(
        name = "backup",
        description = "Save the database, the files and the secret key to one archive, whether Maquette runs or not.",
        exitCodeListHeading = "Exit status:%n",
        exitCodeList = {
            "0:The archive is whole.",
            "1:No archive was made.",
            "3:It was made, but the bucket has lost files."
        })
@SuppressWarnings("NullAway.Init")
public final class BackupCommand implements Callable<Integer> {
    private static final int FILES_LOST = 3;
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final Instance instance;

    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "A new file, a folder for one, or - for standard output. Default: the present folder.")
    private @Nullable Path file;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Another way to name FILE.")
    private @Nullable Path output;

    @Option(names = "--no-secret-key", description = "Leave the secret key out. A restore then needs it from you.")
    private boolean withoutSecretKey;

    public BackupCommand(Instance instance) {
        this.instance = instance;
    }

    @Override
    public Integer call() {
        if (file != null && output != null) {
            throw new SetupException("Name the archive once: as FILE or with --output.");
        }
        Path named = file != null ? file : Objects.requireNonNullElse(output, Path.of(""));
        Path target =
                Files.isDirectory(named) ? named.resolve("maquette-" + STAMP.format(Instant.now()) + ".tar") : named;
        try {
            return target.toString().equals("-") ? toStandardOutput() : toFile(target);
        } catch (IOException | UncheckedIOException | SQLException | DataAccessException e) {
            throw new SetupException("No backup was made: " + e.getMessage(), e);
        }
    }

    private int toFile(Path target) throws IOException, SQLException {
        try (NewFile archive = NewFile.at(target)) {
            Backup.Report report =
                    write(archive.stream(), target.toAbsolutePath().resolveSibling("."));
            archive.keep();
            return tell(spec.commandLine().getOut(), target.toString(), report);
        }
    }

    private int toStandardOutput() throws IOException, SQLException {
        // The log goes to System.out too, and must stay out of the archive.
        System.setOut(System.err);
        return tell(
                spec.commandLine().getErr(),
                "standard output",
                write(new FileOutputStream(FileDescriptor.out), Scratch.systemFolder()));
    }

    private Backup.Report write(OutputStream out, Path scratchParent) throws IOException, SQLException {
        Settings settings = instance.existing();
        try (S3Objects objects = new S3Objects(settings);
                Scratch scratch = new Scratch(scratchParent)) {
            return new Backup(settings, objects, scratch).writeTo(out, !withoutSecretKey);
        }
    }

    private int tell(PrintWriter out, String where, Backup.Report report) {
        out.println("Saved " + report.manifest().rows() + " rows and " + report.objects() + " files to " + where + ".");
        out.println(
                report.hasSecretKey()
                        ? "It holds the secret key: guard it as you do the instance."
                        : "It lacks the secret key, which a restore needs.");
        if (report.purged() > 0) {
            out.println("Files left out, as they were purged meanwhile: " + report.purged() + ".");
        }
        out.flush();
        if (report.lost().isEmpty()) {
            return 0;
        }
        PrintWriter err = spec.commandLine().getErr();
        err.println("maquette: Files in use that the bucket lacks or has altered: "
                + report.lost().size() + ", such as " + report.lost().getFirst() + ". " + Layout.MISSING
                + " in the archive lists them. Keep your earlier backups.");
        err.flush();
        return FILES_LOST;
    }
}
