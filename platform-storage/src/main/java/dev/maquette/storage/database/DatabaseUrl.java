package dev.maquette.storage.database;

import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.postgresql.Driver;

/** A way into Postgres, read from a {@code postgres://}, {@code postgresql://} or {@code jdbc:postgresql://} URL. */
public final class DatabaseUrl {
    private static final Pattern FORM = Pattern.compile(
            "(?:jdbc:)?postgres(?:ql)?://(?:([^:/?]*)(?::([^/?]*))?@)?([^/?@]+)(?:/([^?]*))?(?:\\?(.*))?");

    private final String setting;
    private final String jdbcUrl;
    private final Map<String, String> options = new HashMap<>();

    private DatabaseUrl(String setting, String text) {
        this.setting = setting;
        Matcher url = FORM.matcher(text);
        // An @ after the host means that a slash in the password was taken for the host's end.
        if (!url.matches() || String.valueOf(url.group(4)).contains("@")) {
            throw malformed();
        }
        options.put("ApplicationName", "maquette");
        options.put("currentSchema", "public");
        if (url.group(1) != null) {
            options.put("user", decode(url.group(1), false));
        }
        if (url.group(2) != null) {
            options.put("password", decode(url.group(2), false));
        }
        for (String pair : Objects.requireNonNullElse(url.group(5), "").split("&", -1)) {
            String[] parts = pair.split("=", 2);
            if (parts.length == 2) {
                options.put(parts[0], decode(parts[1], text.startsWith("jdbc:")));
            }
        }
        jdbcUrl = "jdbc:postgresql://" + url.group(3) + "/" + Objects.requireNonNullElse(url.group(4), "");
        if (user().isEmpty() || Driver.parseURL(jdbcUrl, properties()) == null) {
            throw malformed();
        }
    }

    /** Reads the URL of the confined role as which the API and workers run. */
    public static DatabaseUrl runtime(Settings settings) {
        return read(settings, "DATABASE_URL", "the role that serves requests, which `maquette migrate` creates");
    }

    /** Reads the URL of the role that owns the schema. */
    public static DatabaseUrl owner(Settings settings) {
        return read(settings, "DATABASE_OWNER_URL", "the role that owns the database");
    }

    private static DatabaseUrl read(Settings settings, String name, String role) {
        return new DatabaseUrl(
                name, settings.required(name, "Give postgres://USER:PASSWORD@HOST:5432/DATABASE for " + role + "."));
    }

    /** Opens a connection outside the pool. */
    public Connection connect() {
        try {
            return Objects.requireNonNull(new Driver().connect(jdbcUrl, properties()));
        } catch (SQLException e) {
            throw new SetupException(
                    "Cannot connect to Postgres with MAQUETTE_" + setting + ": " + e.getMessage()
                            + (setting.equals("DATABASE_URL")
                                            && String.valueOf(e.getSQLState()).startsWith("28")
                                    ? ". If the role is new, run `maquette migrate` first."
                                    : ""),
                    e);
        }
    }

    /** Opens a connection that gives up on a server that is silent for so long. */
    Connection open(Duration silence) throws SQLException {
        Properties properties = properties();
        String seconds = Long.toString(Math.ceilDiv(silence.toMillis(), 1000));
        properties.setProperty("connectTimeout", seconds);
        properties.setProperty("socketTimeout", seconds);
        // The driver tries a silent server twice, with TLS and without.
        properties.setProperty("loginTimeout", seconds);
        return Objects.requireNonNull(new Driver().connect(jdbcUrl, properties));
    }

    String jdbcUrl() {
        return jdbcUrl;
    }

    String user() {
        return options.getOrDefault("user", "");
    }

    Optional<String> password() {
        return Optional.ofNullable(options.get("password"));
    }

    Properties properties() {
        Properties properties = new Properties();
        properties.putAll(options);
        return properties;
    }

    /** A plus sign is a space only in JDBC's query strings. */
    private String decode(String text, boolean plusIsSpace) {
        try {
            return URLDecoder.decode(plusIsSpace ? text : text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            throw malformed();
        }
    }

    private SetupException malformed() {
        return Settings.invalid(
                setting,
                "must look like postgres://USER:PASSWORD@HOST:5432/DATABASE, with special characters percent-encoded.");
    }

    @Override
    public String toString() {
        return jdbcUrl;
    }
}
