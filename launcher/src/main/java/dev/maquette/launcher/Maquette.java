package dev.maquette.launcher;

import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.embedded.StartFailure;
import dev.maquette.launcher.admin.AdminCommand;
import dev.maquette.launcher.backup.BackupCommand;
import dev.maquette.launcher.backup.RestoreCommand;
import dev.maquette.launcher.doctor.DoctorCommand;
import dev.maquette.launcher.file.InspectCommand;
import dev.maquette.launcher.file.OptimizeCommand;
import dev.maquette.launcher.file.RenderCommand;
import dev.maquette.launcher.file.ValidateCommand;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The entry point. */
@Command(
        name = "maquette",
        description =
                "Gives AI agents a body. Servers are set up through MAQUETTE_* variables; see docs/operations.md.",
        mixinStandardHelpOptions = true,
        versionProvider = Maquette.Version.class,
        scope = ScopeType.INHERIT,
        subcommands = {
            ServeCommand.class,
            ApiCommand.class,
            WorkerCommand.class,
            MigrateCommand.class,
            CacheClassesCommand.class,
            RenderCommand.class,
            ValidateCommand.class,
            InspectCommand.class,
            OptimizeCommand.class,
            VerifyLogCommand.class
        })
public final class Maquette {
    private Maquette() {}

    public static void main(String[] arguments) {
        int status;
        try (Stores stores = new Stores(System.getenv())) {
            status = new CommandLine(new Maquette())
                    .addSubcommand(new AdminCommand(stores::settings, stores::withBucket))
                    .addSubcommand(new BackupCommand(stores))
                    .addSubcommand(new RestoreCommand(stores))
                    .addSubcommand(new DoctorCommand(System.getenv(), Maquette::doctorsFolder))
                    .addSubcommand(new CommandLine.HelpCommand())
                    .setExpandAtFiles(false)
                    .setExecutionExceptionHandler(Maquette::report)
                    .execute(arguments);
        }
        System.exit(status);
    }

    /** Called only when the doctor runs, which reports every failure itself. */
    private static Path doctorsFolder() {
        Logs.none();
        return Stores.dataFolder(Settings.of(System.getenv()));
    }

    private static int report(Exception failure, CommandLine command, ParseResult parsed) throws Exception {
        if (failure instanceof SetupException || failure instanceof StartFailure) {
            command.getErr().println("maquette: " + failure.getMessage());
            return 1;
        }
        throw failure;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Maquette " + Maquette.class.getPackage().getImplementationVersion()};
        }
    }
}
