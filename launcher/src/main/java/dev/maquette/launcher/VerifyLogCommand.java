package dev.maquette.launcher;

import dev.maquette.domain.action.LogCheck;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.signing.Signer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Checks an exported action log. */
@Command(
        name = "verify-log",
        description =
                "Checks an agent's exported action log and its signatures, offline. Exits with 1 if it was changed.")
final class VerifyLogCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "From GET /api/agent-actions/export.")
    private Path file;

    @Option(names = "--key", description = "The key that must have sealed it, from GET /api/agent-actions/key.")
    private @Nullable String key;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        LogCheck check = new LogCheck();
        try (BufferedReader lines = open()) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                check.read(line.startsWith("\uFEFF") ? line.substring(1) : line);
            }
            LogCheck.Verified log = check.finish();
            if (key != null && !key.equals(log.publicKey())) {
                return fail("It was sealed with another key, " + log.publicKey() + ".");
            }
            spec.commandLine()
                    .getOut()
                    .printf(
                            "%d actions of %s are intact, %d of them erased. Sealed by %s%n",
                            log.actions(), log.agentId(), log.erased(), log.publicKey());
            log.signed().forEach(this::report);
            return 0;
        } catch (Refusal refusal) {
            return fail(refusal.getMessage());
        } catch (IOException e) {
            return fail(Files.exists(file) ? "It cannot be read as text." : "There is no such file.");
        }
    }

    private void report(Signer signer, long actions) {
        String caveat = signer.chainId() == null
                ? ""
                : ", a contract on chain " + signer.chainId() + " that cannot be asked offline";
        spec.commandLine().getOut().printf("%d signed by %s%s%n", actions, signer.address(), caveat);
    }

    /** PowerShell saves what it is piped as UTF-16. */
    private BufferedReader open() throws IOException {
        try (InputStream start = Files.newInputStream(file)) {
            return Files.newBufferedReader(
                    file, start.read() >= 0xfe ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        }
    }

    private int fail(String problem) {
        spec.commandLine().getErr().println("maquette: " + file + ": " + problem);
        return 1;
    }
}
