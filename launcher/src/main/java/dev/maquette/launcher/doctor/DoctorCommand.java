package dev.maquette.launcher.doctor;

import dev.maquette.launcher.doctor.Finding.Status;
import dev.maquette.storage.monitoring.Scrubber;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import tools.jackson.databind.json.JsonMapper;

/** {@code maquette doctor}. */
@Command(
        name = "doctor",
        description = "Check the stores, OpenGL and the configured providers. Exits with 1 if a check fails.")
public final class DoctorCommand implements Callable<Integer> {
    /** Named as the commands are. */
    enum Role {
        SERVE,
        API,
        WORKER;

        /** Picocli takes a constant by this too. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The form of {@code --json}. */
    record Report(int version, boolean ok, List<Finding> checks) {}

    private final Map<String, String> environment;
    private final Supplier<Path> dataFolder;

    @Option(
            names = "--role",
            paramLabel = "ROLE",
            description = "Check what this command needs: serve (the default), api or worker.")
    private Role role = Role.SERVE;

    @Option(names = "--json", description = "Print the findings as JSON.")
    private boolean json;

    @Spec
    private CommandSpec spec;

    public DoctorCommand(Map<String, String> environment, Supplier<Path> dataFolder) {
        this.environment = environment;
        this.dataFolder = dataFolder;
    }

    @Override
    public Integer call() throws InterruptedException {
        List<Finding> findings;
        try (Patient patient = Patient.find(environment, dataFolder.get())) {
            // People paste this into bug reports, and a server's error may quote what it was sent.
            Scrubber scrubber = new Scrubber(patient.settings());
            findings = new Examination(patient, role)
                    .run().stream()
                            .map(found -> new Finding(
                                    found.check(),
                                    found.status(),
                                    scrubber.clean(found.detail())
                                            .replaceAll("[\\p{Cc} ]+", " ")
                                            .strip(),
                                    found.remedy() == null ? null : scrubber.clean(found.remedy())))
                            .toList();
        }
        boolean ok = findings.stream().noneMatch(Finding::hasFailed);
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(JsonMapper.shared().writeValueAsString(new Report(1, ok, findings)));
        } else {
            print(findings, out);
        }
        out.flush();
        return ok ? 0 : 1;
    }

    private static void print(List<Finding> findings, PrintWriter out) {
        String row = "%-8s %-20s %s%n";
        for (Finding found : findings) {
            String status = found.status().toString();
            out.printf(
                    row, found.hasFailed() ? status.toUpperCase(Locale.ROOT) : status, found.check(), found.detail());
            if (found.remedy() != null) {
                out.printf(row, "", "", "-> " + found.remedy());
            }
        }
        out.printf(
                "%nPassed: %d. Warnings: %d. Failed: %d.%n",
                count(findings, Status.OK), count(findings, Status.WARNING), count(findings, Status.FAILED));
    }

    private static long count(List<Finding> findings, Status status) {
        return findings.stream().filter(found -> found.status() == status).count();
    }
}
