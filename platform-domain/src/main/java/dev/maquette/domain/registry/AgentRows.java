package dev.maquette.domain.registry;

import dev.maquette.domain.request.Json;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Writes the index's agents, in the current transaction. */
@Component
class AgentRows {
    private static final String THIS_AGENT = " where chain_id = ? and agent_id = ?";

    private final JdbcClient jdbc;
    private final Clock clock;

    AgentRows(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    private record Event(String kind, @Nullable String owner, long block, long index, Timestamp time) {
        boolean is(String... kinds) {
            return List.of(kinds).contains(kind);
        }
    }

    /** Makes an agent's row what its events since its last burn add up to. One born before the start block has none. */
    void refold(long chainId, BigInteger agentId) {
        List<Object> key = List.of(chainId, new BigDecimal(agentId));
        List<Event> life = jdbc
                .sql("""
                    select kind, owner, block_number, log_index, made_at from chain_event e
                    join chain_block b on (b.chain_id, b.number) = (e.chain_id, e.block_number)
                    where e.chain_id = ? and agent_id = ? order by block_number desc, log_index desc\
                    """)
                .params(key)
                .query((row, at) -> new Event(
                        row.getString(1), row.getString(2), row.getLong(3), row.getLong(4), row.getTimestamp(5)))
                .list()
                .stream()
                .takeWhile(event -> !event.is("BURN"))
                .toList();
        Event birth = first(life.reversed(), "MINT", "REGISTERED").orElse(null);
        if (birth == null) {
            jdbc.sql("delete from chain_agent" + THIS_AGENT).params(key).update();
            return;
        }
        // A contract may pass its new token on before Registered names it as the owner, so transfers come first.
        String owner = first(life, "MINT", "TRANSFER").orElse(birth).owner();
        String uri = first(life, "REGISTERED", "URI_UPDATED")
                .map(event -> uriIn(chainId, event))
                .orElse("");
        jdbc.sql("""
            insert into chain_agent (chain_id, agent_id, owner, registered_at) values (?, ?, ?, ?)
            on conflict (chain_id, agent_id) do update set owner = excluded.owner, registered_at = excluded.registered_at\
            """).params(key).param(owner).param(birth.time()).update();
        if (!hasUri(chainId, agentId, uri)) {
            Location location = new Location(uri);
            Reading reading = location.source() == null ? location.readInline() : Reading.PENDING;
            store(chainId, agentId, uri, reading);
            jdbc.sql("update chain_agent set source = ?, due_at = ?, read_at = null, failures = 0" + THIS_AGENT)
                    .param(location.source())
                    .param(location.source() == null ? null : Timestamp.from(clock.instant()))
                    .params(key)
                    .update();
        }
    }

    boolean hasUri(long chainId, BigInteger agentId, String uri) {
        return jdbc.sql("select exists (select from chain_agent_file" + THIS_AGENT + " and uri = ?)")
                .params(chainId, new BigDecimal(agentId), uri)
                .query(Boolean.class)
                .single();
    }

    void store(long chainId, BigInteger agentId, String uri, Reading reading) {
        List<Object> key = List.of(chainId, new BigDecimal(agentId));
        Profile profile = reading.profile();
        jdbc.sql("update chain_agent set has_model = ?, search_text = ?" + THIS_AGENT)
                .params(profile.model() != null, profile.searchText())
                .params(key)
                .update();
        jdbc.sql("""
            insert into chain_agent_file values (?, ?, ?, ?, ?, ?::jsonb, ?) on conflict (chain_id, agent_id) do update
            set (uri, status, error, profile, content) = (excluded.uri, excluded.status, excluded.error, excluded.profile, excluded.content)\
            """)
                .params(key)
                .params(uri, reading.status().name())
                .param(reading.error())
                .param(Json.write(profile))
                .param(reading.content())
                .update();
    }

    private static Optional<Event> first(List<Event> life, String... kinds) {
        return life.stream().filter(event -> event.is(kinds)).findFirst();
    }

    private String uriIn(long chainId, Event event) {
        return jdbc.sql("select uri from chain_event where chain_id = ? and block_number = ? and log_index = ?")
                .params(chainId, event.block(), event.index())
                .query(String.class)
                .single();
    }
}
