package dev.maquette.launcher.file;

import dev.maquette.kit.model.Finding;
import dev.maquette.kit.validate.ValidationReport;
import dev.maquette.kit.validate.Validator;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Checks model files against glTF and VRM. */
@Command(
        name = "validate",
        description = "Check models against the glTF and VRM specifications. Exits with 1 when any has an error.")
public final class ValidateCommand implements Callable<Integer> {
    /** More findings of one code than this are only counted in the text. */
    private static final int MOST_OF_A_KIND = 5;

    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "GLB, glTF, VRM, VRMA, FBX or ZIP files.")
    private List<Path> files;

    @Option(names = "--json", description = "Print one JSON object a line, in the order of the files.")
    private boolean json;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(command);
        boolean allValid = true;
        for (Path file : files) {
            ValidationReport report = Validator.validate(file);
            allValid &= report.valid();
            if (json) {
                terminal.json(report.toJson());
            } else {
                print(terminal, file, report);
            }
        }
        return allValid ? 0 : Complaint.FAILED;
    }

    private static void print(Terminal terminal, Path file, ValidationReport report) {
        terminal.say(file + ": " + (report.valid() ? "valid" : "not valid") + ", " + count(report.errors(), "error")
                + ", " + count(report.warnings(), "warning"));
        Map<String, List<Finding>> byCode = report.messages().stream()
                .collect(Collectors.groupingBy(Finding::code, LinkedHashMap::new, Collectors.toList()));
        byCode.forEach((code, findings) -> {
            List<Finding> shown = findings.subList(0, Math.min(MOST_OF_A_KIND, findings.size()));
            for (Finding finding : shown) {
                terminal.say(String.format(
                        Locale.ROOT,
                        "  %-7s %s%s",
                        finding.severity().name().toLowerCase(Locale.ROOT),
                        code,
                        finding.pointer().isEmpty() ? "" : " at " + finding.pointer()));
                terminal.say(("          " + finding.message() + " " + finding.suggestion()).stripTrailing());
            }
            long others = report.codes().getOrDefault(code, 0L) - shown.size();
            if (others > 0) {
                terminal.say("          ... and " + others + " more like it.");
            }
        });
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
