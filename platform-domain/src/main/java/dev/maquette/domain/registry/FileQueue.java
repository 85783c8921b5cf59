package dev.maquette.domain.registry;

import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.health.Drain;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Fetches the registration files that are due, apart from the crawl, so that no slow host holds a cursor up. */
@Component
class FileQueue {
    private static final Logger LOG = LoggerFactory.getLogger(FileQueue.class);
    private static final int AT_ONCE = 24;
    private static final int AT_ONCE_FROM_A_SOURCE = 4;
    private static final Duration TURN = Duration.ofSeconds(30);
    private static final Duration GLANCE = Duration.ofMillis(250);
    private static final Duration LEASE = Duration.ofMinutes(1);
    private static final Duration REFRESH = Duration.ofDays(1);

    /** Our own files cost no fetch, and one that its owner has withdrawn should not stay in searches. */
    private static final Duration HOSTED_REFRESH = Duration.ofHours(1);

    /** The last is repeated. */
    private static final List<Duration> RETRIES = Stream.of(
                    "PT10S", "PT1M", "PT10M", "PT1H", "PT6H", "P1D", "P1D", "P7D")
            .map(Duration::parse)
            .toList();

    /** A file that was read before is shown until it has failed so often, which takes about an hour. */
    private static final int FAILURES_FORGIVEN = 4;

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final RemoteFiles files;
    private final AgentRows agents;
    private final Drain drain;
    private final Clock clock;

    FileQueue(
            Transactions transactions, JdbcClient jdbc, RemoteFiles files, AgentRows agents, Drain drain, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.files = files;
        this.agents = agents;
        this.drain = drain;
        this.clock = clock;
    }

    private record Due(long chainId, BigInteger agentId, String source, int failures, String uri, boolean wasRead) {}

    /** Reads files until none is due, or for a turn. */
    void drain(List<Chain> chains) {
        long deadline = System.nanoTime() + TURN.toNanos();
        List<Due> running = new ArrayList<>();
        BlockingQueue<Due> ended = new LinkedBlockingQueue<>();
        ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
        try {
            while (!drain.hasBegun()) {
                boolean room = running.size() < AT_ONCE && System.nanoTime() - deadline < 0;
                Due due = room ? claim(chains, running).orElse(null) : null;
                if (due != null) {
                    running.add(due);
                    threads.execute(() -> read(due, ended));
                } else if (running.isEmpty()) {
                    return;
                } else {
                    running.remove(ended.poll(GLANCE.toMillis(), TimeUnit.MILLISECONDS));
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            threads.shutdownNow();
        }
    }

    private Optional<Due> claim(List<Chain> chains, List<Due> running) {
        List<String> sources = running.stream().map(Due::source).toList();
        String[] busy = sources.stream()
                .filter(source -> Collections.frequency(sources, source) >= AT_ONCE_FROM_A_SOURCE)
                .distinct()
                .toArray(String[]::new);
        return jdbc.sql("""
            update chain_agent a set due_at = :later from chain_agent_file f
            where (f.chain_id, f.agent_id) = (a.chain_id, a.agent_id) and (a.chain_id, a.agent_id) = (
              select chain_id, agent_id from chain_agent d
              where due_at <= :now and chain_id in (:chains) and source <> all (:busy)
              and not exists (select from chain_takedown t where (t.chain_id, t.agent_id) = (d.chain_id, d.agent_id))
              order by due_at limit 1 for no key update skip locked)
            returning a.chain_id, a.agent_id, source, failures, uri, status = 'OK'\
            """)
                .param("now", Timestamp.from(clock.instant()))
                .param("later", Timestamp.from(clock.instant().plus(LEASE)))
                .param("chains", chains.stream().map(Chain::id).toList())
                .param("busy", busy)
                .query((row, at) -> new Due(
                        row.getLong(1),
                        row.getBigDecimal(2).toBigInteger(),
                        row.getString(3),
                        row.getInt(4),
                        row.getString(5),
                        row.getBoolean(6)))
                .optional();
    }

    /** A file whose outcome cannot be stored is due again when its lease ends. */
    private void read(Due due, BlockingQueue<Due> ended) {
        try {
            Reading reading = files.read(new Location(due.uri()));
            if (!drain.hasBegun()) {
                transactions.runAs(Tenant.NONE, () -> store(due, reading));
            }
        } catch (RuntimeException e) {
            LOG.warn("Could not keep the file of agent {} on chain {}: {}", due.agentId(), due.chainId(), e.toString());
        } finally {
            ended.add(due);
        }
    }

    private void store(Due due, Reading reading) {
        List<Object> key = List.of(due.chainId(), new BigDecimal(due.agentId()));
        jdbc.sql("select from chain_agent where chain_id = ? and agent_id = ? for no key update")
                .params(key)
                .query()
                .listOfRows();
        // The crawl may have changed the URI meanwhile.
        if (!agents.hasUri(due.chainId(), due.agentId(), due.uri())) {
            return;
        }
        boolean read = reading.status() == FileStatus.OK;
        boolean hosted = files.isHosted(new Location(due.uri()));
        if (read || hosted || !due.wasRead() || due.failures() >= FAILURES_FORGIVEN) {
            agents.store(due.chainId(), due.agentId(), due.uri(), reading);
        }
        Instant now = clock.instant();
        Duration refresh = hosted ? HOSTED_REFRESH : REFRESH;
        Duration wait = read ? refresh : RETRIES.get(Math.min(due.failures(), RETRIES.size() - 1));
        jdbc.sql("update chain_agent set due_at = ?, read_at = ?, failures = ? where chain_id = ? and agent_id = ?")
                // What a content id names never changes.
                .param(read && due.source().equals(Location.IPFS) ? null : Timestamp.from(now.plus(wait)))
                .params(Timestamp.from(now), read ? 0 : due.failures() + 1)
                .params(key)
                .update();
    }
}
