package dev.maquette.domain.health;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Checks the one store without which no request can be served. */
@Service
public class Health {
    private final JdbcClient jdbc;
    private final Drain drain;

    Health(JdbcClient jdbc, Drain drain) {
        this.jdbc = jdbc;
        this.drain = drain;
    }

    /** Fails as any request would when Postgres is out of reach, and from the moment that the process is told to stop. */
    public void check() {
        if (drain.hasBegun()) {
            throw Outages.stopping();
        }
        jdbc.sql("select 1").query().singleValue();
    }
}
