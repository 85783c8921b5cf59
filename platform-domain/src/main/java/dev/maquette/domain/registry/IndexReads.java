package dev.maquette.domain.registry;

import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.text.SearchText;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads the index. Rows of a registry that the settings no longer name are never given. */
@Component
class IndexReads {
    private static final Duration STALE = Duration.ofMinutes(5);
    private static final int INDEXED_WORDS = 3;
    private static final String NOT_TAKEN_DOWN =
            "not exists (select from chain_takedown t where (t.chain_id, t.agent_id) = (a.chain_id, a.agent_id))";

    private final JdbcClient jdbc;
    private final Clock clock;

    IndexReads(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Some rows, and the counts of all that match. */
    record Found(List<Entry> entries, long total, long withModel) {}

    Optional<Entry> find(Chain chain, BigInteger agentId) {
        return jdbc.sql("""
            select agent_id, owner, registered_at, uri, status, f.error, profile, content,
              chain_cursor.error is null and caught_up_at > ? as up_to_date
            from chain_agent join chain_agent_file f using (chain_id, agent_id) join chain_cursor using (chain_id)
            where chain_id = ? and agent_id = ? and registry = ?\
            """)
                .params(lately(), chain.id(), new BigDecimal(agentId), chain.registry())
                .query((row, at) -> entry(chain, row))
                .optional();
    }

    /** Has a file that somebody looks at fetched again soon, unless it never changes or was just read. */
    void freshen(Chain chain, BigInteger agentId) {
        Instant now = clock.instant();
        jdbc.sql("update chain_agent set due_at = ?, read_at = null where chain_id = ? and agent_id = ? and"
                        + " due_at is not null and read_at < ?")
                .params(Timestamp.from(now), chain.id(), new BigDecimal(agentId), Timestamp.from(now.minus(STALE)))
                .update();
    }

    /** Gives up to {@code most} entries, without their files' content. {@code q} takes the place of the query's own. */
    Found search(List<Chain> wanted, ChainAgentQuery query, String q, int most) {
        boolean newestFirst = query.sort().equals("newest");
        Place after = query.cursor() == null ? null : Place.parse(query.cursor(), newestFirst);
        Set<String> indexed = jdbc.sql("select 'eip155:' || chain_id || ':' || registry from chain_cursor")
                .query((row, at) -> row.getString(1))
                .set();
        Map<Long, Chain> chains = wanted.stream()
                .filter(chain -> indexed.contains(chain.agentRegistry()))
                .collect(Collectors.toMap(Chain::id, chain -> chain));
        if (chains.isEmpty()) {
            return new Found(List.of(), 0, 0);
        }
        Map<String, Object> values = new HashMap<>(Map.of("chains", chains.keySet(), "most", most, "lately", lately()));
        String matching = " from chain_agent a where chain_id in (:chains) and " + NOT_TAKEN_DOWN
                + (query.only3d() ? " and has_model" : "") + words(q, values);
        String beyond = "";
        if (after != null) {
            beyond = " and (registered_at, chain_id, agent_id) " + (newestFirst ? "<" : ">")
                    + " (:time, :chain, :agent)";
            values.putAll(Map.of(
                    "time",
                    after.time().atOffset(ZoneOffset.UTC),
                    "chain",
                    after.chainId(),
                    "agent",
                    new BigDecimal(after.agentId())));
        }
        String order = " order by registered_at ~, chain_id ~, agent_id ~".replace("~", newestFirst ? "desc" : "asc");
        List<Entry> entries = jdbc.sql(
                        "select chain_id, agent_id, owner, registered_at, left(uri, " + (Location.LONGEST_URL + 1)
                                + ") as uri, status, f.error, profile, null as content,"
                                + " c.error is null and caught_up_at > :lately as up_to_date from (select chain_id, agent_id,"
                                + " owner, registered_at"
                                + matching + beyond + order
                                + " limit :most) page join chain_agent_file f using (chain_id, agent_id) join chain_cursor c using (chain_id)"
                                + order)
                .params(values)
                .query((row, at) -> entry(Objects.requireNonNull(chains.get(row.getLong("chain_id"))), row))
                .list();
        return jdbc.sql("select count(*), count(*) filter (where has_model)" + matching)
                .params(values)
                .query((row, at) -> new Found(entries, row.getLong(1), row.getLong(2)))
                .single();
    }

    private Timestamp lately() {
        return Timestamp.from(clock.instant().minus(Duration.ofMinutes(1)));
    }

    /** No index serves LIKE ALL, so the longest words have a condition each. */
    private static String words(String q, Map<String, Object> values) {
        if (q.matches("0x\\p{XDigit}{40}")) {
            values.put("owner", Addresses.canonical(q));
            return " and owner = :owner";
        }
        String[] patterns = SearchText.wordPatterns(q);
        StringBuilder conditions = new StringBuilder();
        for (int i = 0; i < Math.min(patterns.length, INDEXED_WORDS); i++) {
            values.put("word" + i, patterns[i]);
            conditions.append(" and search_text like :word").append(i);
        }
        values.put("words", patterns);
        return conditions + (patterns.length > INDEXED_WORDS ? " and search_text like all (:words)" : "");
    }

    private static Entry entry(Chain chain, ResultSet row) throws SQLException {
        return new Entry(
                chain,
                row.getBigDecimal("agent_id").toBigInteger(),
                row.getString("owner"),
                row.getString("uri"),
                row.getTimestamp("registered_at").toInstant(),
                new Reading(
                        FileStatus.valueOf(row.getString("status")),
                        row.getString("error"),
                        Json.MAPPER.readValue(row.getString("profile"), Profile.class),
                        row.getString("content")),
                row.getBoolean("up_to_date"));
    }
}
