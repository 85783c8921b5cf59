package dev.maquette.storage.monitoring;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.jul.LevelChangePropagator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import dev.maquette.domain.settings.Settings;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;
import org.slf4j.MarkerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** A server's log. It is set up here rather than by Spring, so that lines from before Spring starts look the same. */
public record Logging(boolean json, Level level, boolean activity) {
    /** The logger of one line for each request and each attempt at a job. */
    public static final String ACTIVITY = "dev.maquette.Activity";

    /** Marks a line that hands the operator a secret. Text logs show it; JSON ones, which get shipped, do not. */
    public static final Marker FOR_THE_TERMINAL = MarkerFactory.getMarker("terminal");

    /** Loggers that repeat a failed start, a client's mistake or an exception that is handled where it lands. */
    private static final List<String> REPORTED_ELSEWHERE = List.of(
            "org.springframework.boot.SpringApplication",
            "org.springframework.boot.diagnostics",
            "org.springframework.boot.web.server.servlet.context",
            "org.springframework.boot.webmvc.autoconfigure.WelcomePageHandlerMapping",
            "org.springframework.web.servlet.PageNotFound",
            "org.apache.catalina.util.LifecycleBase",
            "com.networknt.schema",
            "org.java_websocket",
            "org.hibernate.orm.jdbc.error");

    public static Logging from(Settings settings) {
        boolean json = choice(settings, "LOG_FORMAT", "text", "json").equals("json");
        Level level = Level.toLevel(choice(settings, "LOG_LEVEL", "info", "debug", "warn", "error"));
        return new Logging(json, level, settings.flag("LOG_REQUESTS", json));
    }

    /** Sends every library's lines to standard output, less the secrets among the settings. */
    public static void start(Settings settings) {
        Logging logging = from(settings);
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        context.reset();
        LevelChangePropagator levels = new LevelChangePropagator();
        levels.setContext(context);
        context.addListener(levels);
        SLF4JBridgeHandler.removeHandlersForRootLogger();
        SLF4JBridgeHandler.install();

        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(logging.level == Level.ERROR ? Level.ERROR : Level.WARN);
        root.addAppender(console(context, new LogLines(logging.json, new Scrubber(settings))));
        context.getLogger("dev.maquette").setLevel(logging.level);
        context.getLogger(ACTIVITY).setLevel(logging.activity ? null : Level.OFF);
        REPORTED_ELSEWHERE.forEach(name -> context.getLogger(name).setLevel(Level.OFF));
    }

    private static ConsoleAppender<ILoggingEvent> console(LoggerContext context, LogLines lines) {
        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setLayout(lines);
        encoder.setCharset(StandardCharsets.UTF_8);
        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setContext(context);
        console.setEncoder(encoder);
        console.start();
        return console;
    }

    /** Reads one of several words, of which the first is the default. */
    private static String choice(Settings settings, String name, String... words) {
        String given = settings.optional(name).orElse(words[0]).toLowerCase(Locale.ROOT);
        if (!List.of(words).contains(given)) {
            throw Settings.invalid(name, "must be one of " + String.join(", ", words) + ".");
        }
        return given;
    }
}
