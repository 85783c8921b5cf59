package dev.maquette.launcher.backup;

import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.settings.Settings;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The first entry of an archive. Raise {@link #VERSION} if the layout changes, and go on reading the earlier ones.
 *
 * @param migrations the scripts that had made the schema, in order
 * @param secretFingerprint absent for a database that has never been served
 * @param sequences the last value of each that has been used
 */
record Manifest(
        String format,
        int version,
        Instant createdAt,
        List<String> migrations,
        @Nullable String secretFingerprint,
        List<Table> tables,
        Map<String, Long> sequences) {
    static final String FORMAT = "maquette-backup";
    static final int VERSION = 1;

    /** One table's entry: the text form of Postgres' COPY, gzipped. */
    record Table(String name, List<String> columns, long rows, String sha256) {
        static String entry(String name) {
            return "tables/" + name + ".copy.gz";
        }
    }

    long rows() {
        return tables.stream().mapToLong(Table::rows).sum();
    }

    /** Tells whether the data can be served with this secret key. */
    boolean accepts(String key) {
        return secretFingerprint == null
                || secretFingerprint.equals(SecretKeys.from(Settings.of(Map.of("MAQUETTE_SECRET_KEY", key)))
                        .fingerprint());
    }
}
