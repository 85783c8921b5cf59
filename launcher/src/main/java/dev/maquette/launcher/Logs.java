package dev.maquette.launcher;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.maquette.domain.settings.Settings;
import dev.maquette.storage.monitoring.Logging;
import org.slf4j.LoggerFactory;

/** Sets a command's logging up. Left alone, Logback would print every library's debug lines. */
final class Logs {
    private Logs() {}

    static void warningsOnly() {
        root().setLevel(Level.WARN);
    }

    /** For a command that reports every failure itself. */
    static void none() {
        root().setLevel(Level.OFF);
    }

    static void forServer() {
        Logging.start(Settings.of(System.getenv()));
    }

    static boolean areJson() {
        return Logging.from(Settings.of(System.getenv())).json();
    }

    /** Tells of a server's start or stop: plainly at a terminal, and as one more event in a log of JSON. */
    static void announce(String news) {
        if (areJson()) {
            LoggerFactory.getLogger(Maquette.class).info(news);
        } else {
            System.out.println(news);
        }
    }

    private static Logger root() {
        return (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    }
}
