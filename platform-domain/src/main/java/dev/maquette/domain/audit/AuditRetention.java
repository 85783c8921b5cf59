package dev.maquette.domain.audit;

import dev.maquette.domain.settings.Settings;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Deletes the entries that are past their time, those of accounts and of the operator too. */
@Component
class AuditRetention {
    private final JdbcClient jdbc;
    private final Clock clock;
    private final Duration kept;

    AuditRetention(JdbcClient jdbc, Clock clock, Settings settings) {
        this.jdbc = jdbc;
        this.clock = clock;
        this.kept = Duration.ofDays(settings.integer("AUDIT_RETENTION_DAYS", 400, 30, 36_500));
    }

    @Scheduled(initialDelay = 7, fixedDelay = 60, timeUnit = TimeUnit.MINUTES)
    void forget() {
        long forgotten;
        do {
            forgotten = jdbc.sql("select forget_audit_events(?)")
                    .param(Timestamp.from(clock.instant().minus(kept)))
                    .query(Long.class)
                    .single();
        } while (forgotten > 0);
    }
}
