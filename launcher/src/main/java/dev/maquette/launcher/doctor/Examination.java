package dev.maquette.launcher.doctor;

import dev.maquette.domain.provider.Provider;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.signup.SignupMode;
import dev.maquette.launcher.doctor.DoctorCommand.Role;
import dev.maquette.storage.monitoring.Logging;
import dev.maquette.storage.monitoring.PrivatePort;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Runs side by side the checks that a role needs, so that one which fails or hangs hides no other. */
final class Examination {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Patient patient;
    private final Settings settings;
    private final Role role;
    private final Map<String, FutureTask<List<Finding>>> running = new LinkedHashMap<>();

    Examination(Patient patient, Role role) {
        this.patient = patient;
        this.settings = patient.settings();
        this.role = role;
    }

    List<Finding> run() throws InterruptedException {
        start("settings", () -> List.of(basics(), patient.folder()));
        start(
                "database",
                () -> patient.has("DATABASE_URL") || patient.has("DATABASE_OWNER_URL")
                        ? DatabaseChecks.run(patient)
                        : List.of(unset("database", "DATABASE_URL")));
        start("bucket", () -> patient.has("S3_") ? BucketChecks.run(settings) : List.of(unset("bucket", "S3_BUCKET")));
        start("redis", () -> List.of(patient.has("REDIS_URL") ? RedisCheck.run(settings) : noRedis()));
        if (role != Role.API) {
            start("opengl", () -> MachineChecks.engine(settings));
            start("ffmpeg", () -> List.of(MachineChecks.ffmpeg()));
        }
        if (role != Role.WORKER) {
            start("espeak-ng", () -> List.of(MachineChecks.espeak()));
            start("mail", () -> List.of(ServiceChecks.mail(settings)));
        }
        for (Provider provider : Provider.values()) {
            start("provider." + provider, () -> List.of(ServiceChecks.provider(settings, provider)));
        }
        start("chains", () -> ChainChecks.run(settings));
        start("traces", () -> List.of(ServiceChecks.collector(settings)));
        return collect();
    }

    private Finding basics() {
        return Finding.trying("settings", "Correct that setting; docs/operations.md lists them all.", () -> {
            Site site = Site.from(settings);
            Logging.from(settings);
            PrivatePort.address(settings);
            // With a database, its own check judges the key.
            if (!patient.has("DATABASE_URL") && (patient.has("SECRET_KEY") || role != Role.SERVE)) {
                SecretKeys.from(settings);
            }
            if (role != Role.SERVE && patient.has("DATABASE_OWNER_URL")) {
                return Finding.warning(
                        "settings",
                        "This role is given the database owner's password, which it never uses.",
                        "Set MAQUETTE_DATABASE_OWNER_URL only for `migrate` and the operator's commands.");
            }
            boolean open = SignupMode.from(settings, site) == SignupMode.OPEN;
            return Finding.ok(
                    "settings",
                    "Links start with " + site.publicUrl() + ", and sign-up is " + (open ? "open." : "by invitation."));
        });
    }

    private Finding unset(String check, String setting) {
        if (role != Role.SERVE) {
            return Finding.failed(check, "MAQUETTE_" + setting + " is not set.", "Set it: only `serve` embeds stores.");
        }
        return Finding.skipped(
                check,
                patient.folder().hasFailed()
                        ? "It is embedded in the data folder."
                        : "It will be embedded when `maquette serve` first runs.");
    }

    private Finding noRedis() {
        return role == Role.SERVE
                ? unset("redis", "REDIS_URL")
                : Finding.warning("redis", "Each replica counts rate limits alone.", "Set MAQUETTE_REDIS_URL.");
    }

    private void start(String name, Callable<List<Finding>> checks) {
        FutureTask<List<Finding>> task = new FutureTask<>(checks);
        running.put(name, task);
        Thread.ofPlatform().daemon().name(name).start(task);
    }

    private List<Finding> collect() throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        List<Finding> findings = new ArrayList<>();
        for (Map.Entry<String, FutureTask<List<Finding>>> entry : running.entrySet()) {
            String check = entry.getKey();
            try {
                findings.addAll(entry.getValue().get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS));
            } catch (ExecutionException e) {
                findings.add(Finding.failed(check, entry.getValue().exceptionNow(), "Correct that, and ask again."));
            } catch (TimeoutException e) {
                entry.getValue().cancel(true);
                findings.add(Finding.failed(
                        check,
                        "There was no answer in " + PATIENCE.toSeconds() + " s.",
                        "Look for a firewall that drops packets, or an overloaded machine."));
            }
        }
        return findings;
    }
}
