package dev.maquette.integrations.speech;

import dev.maquette.domain.blob.Spool;
import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.Provider;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.speech.Voice;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/** The offline voice: espeak-ng, where it is on the PATH. */
@Component
@Order(3)
class EspeakVoice implements Voice {
    private static final String PROGRAM = "espeak-ng";
    private static final int WORDS_A_MINUTE = 175;

    private final Semaphore running = new Semaphore(Runtime.getRuntime().availableProcessors());
    private final Spool spool;
    private volatile boolean found;

    EspeakVoice(Spool spool) {
        this.spool = spool;
    }

    @Override
    public String name() {
        return "espeak";
    }

    @Override
    public Optional<Provider> provider() {
        return Optional.empty();
    }

    @Override
    public boolean isInstalled() {
        try {
            found = found || run("--version");
            return found;
        } catch (IOException missing) {
            return false;
        }
    }

    @Override
    public Audio speak(@Nullable Connection connection, Utterance utterance) {
        try (Spool.Slot text = spool.open();
                Spool.Slot sound = spool.open()) {
            // Double brackets would start phonemes, and a control character a command.
            Files.writeString(
                    text.path(), utterance.text().replaceAll("\\p{Cc}", " ").replace("[", "[ "));
            String voice = Objects.requireNonNullElse(utterance.voice(), "en-us");
            String speed = Long.toString(Math.clamp(Math.round(WORDS_A_MINUTE * utterance.speed()), 80, 450));
            if (!run(
                            "-b",
                            "1",
                            "-v",
                            voice,
                            "-s",
                            speed,
                            "-f",
                            text.path().toString(),
                            "-w",
                            sound.path().toString())
                    || Files.size(sound.path()) == 0) {
                throw Refusal.invalid("voice", "must be one that `espeak-ng --voices` lists, such as en-us, de or fr");
            }
            return new Audio("audio/wav", Files.readAllBytes(sound.path()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs the program without our settings in its environment, and tells whether it succeeded. */
    private boolean run(String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(Stream.of(PROGRAM), Stream.of(arguments)).toList())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().keySet().retainAll(Set.of("PATH", "ESPEAK_DATA_PATH", "LD_LIBRARY_PATH"));
        running.acquireUninterruptibly();
        try {
            Process process = builder.start();
            try {
                process.getOutputStream().close();
                if (!process.waitFor(20, TimeUnit.SECONDS)) {
                    throw new Refusal(ErrorCode.TTS_ERROR, "espeak-ng took more than 20 s. Try a shorter text.");
                }
                return process.exitValue() == 0;
            } finally {
                process.destroyForcibly();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } finally {
            running.release();
        }
    }
}
