package dev.maquette.domain.registry;

import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.IdentityEvent;
import dev.maquette.domain.chain.Nodes;
import dev.maquette.domain.tenancy.Transactions;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The blocks and events that were read. Each write brings the agents that it touches up to date in its transaction. */
@Component
class Journal {
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final AgentRows agents;
    private final Clock clock;

    Journal(Transactions transactions, JdbcClient jdbc, AgentRows agents, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.agents = agents;
        this.clock = clock;
    }

    /** Another worker has opened the cursor since. */
    static final class Overtaken extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** Takes a chain's cursor over. What was indexed from another registry or start block is dropped. */
    Cursor open(Chain chain, long startBlock) {
        return transactions.withoutTenant(() -> {
            jdbc.sql("delete from chain_cursor where chain_id = ? and (registry, start_block) <> (?, ?)")
                    .params(chain.id(), chain.registry(), startBlock)
                    .update();
            return jdbc.sql("""
                insert into chain_cursor (chain_id, registry, start_block, settled_block) values (?, ?, ?, ?)
                on conflict (chain_id) do update set holder = default
                where (chain_cursor.registry, chain_cursor.start_block) = (excluded.registry, excluded.start_block)
                returning holder, settled_block\
                """)
                    .params(chain.id(), chain.registry(), startBlock, startBlock - 1)
                    .query((row, number) -> new Cursor(chain.id(), row.getString(1), row.getLong(2)))
                    .single();
        });
    }

    /** One worker's hold on a chain's journal, for a round. */
    final class Cursor {
        private final long chainId;
        private final String holder;
        private long settled;

        private Cursor(long chainId, String holder, long settled) {
            this.chainId = chainId;
            this.holder = holder;
            this.settled = settled;
        }

        long settled() {
            return settled;
        }

        Optional<Mark> tip() {
            return markUpTo(Long.MAX_VALUE);
        }

        Optional<Mark> markUpTo(long number) {
            return jdbc.sql("""
                select number, hash, made_at from chain_block where chain_id = ? and number <= ?
                order by number desc limit 1\
                """)
                    .params(chainId, number)
                    .query((row, at) -> new Mark(
                            row.getLong(1),
                            row.getString(2),
                            row.getTimestamp(3).toInstant()))
                    .optional();
        }

        /** Gives the newest mark that is older than a time, or the settled block if that is newer. */
        long lastMarkBefore(Instant time) {
            return jdbc.sql("""
                select coalesce(max(number), ?) from chain_block where chain_id = ? and number > ? and made_at < ?\
                """)
                    .params(settled, chainId, settled, Timestamp.from(time))
                    .query(Long.class)
                    .single();
        }

        /** Leaves out the logs that are in the journal. None is older than {@code from}. */
        List<Nodes.Log> unknown(List<Nodes.Log> logs, long from) {
            if (logs.isEmpty()) {
                return logs;
            }
            Set<List<Long>> known = jdbc.sql("""
                select block_number, log_index from chain_event where chain_id = ? and block_number between ? and ?\
                """)
                    .params(chainId, from, logs.getLast().blockNumber())
                    .query((row, at) -> List.of(row.getLong(1), row.getLong(2)))
                    .set();
            return logs.stream()
                    .filter(log -> !known.contains(List.of(log.blockNumber(), log.index())))
                    .toList();
        }

        /** Gives the agents that the events are about. */
        Set<BigInteger> append(List<Mark> marks, List<IdentityEvent> events) {
            return write(() -> {
                for (Mark mark : marks) {
                    jdbc.sql("insert into chain_block values (?, ?, ?, ?) on conflict do nothing")
                            .params(chainId, mark.number(), mark.hash(), Timestamp.from(mark.time()))
                            .update();
                }
                events.forEach(this::insert);
                return refold(events.stream().map(IdentityEvent::agentId).toList());
            });
        }

        private void insert(IdentityEvent event) {
            String kind = event.kind() == IdentityEvent.Kind.TRANSFER && Addresses.ZERO.equals(event.owner())
                    ? "BURN"
                    : event.isMint() ? "MINT" : event.kind().name();
            jdbc.sql("insert into chain_event values (?, ?, ?, ?, ?, ?, ?) on conflict do nothing")
                    .params(
                            chainId,
                            event.log().blockNumber(),
                            event.log().index(),
                            new BigDecimal(event.agentId()),
                            kind)
                    .param(event.owner())
                    .param(event.uri() == null ? null : Location.storable(event.uri()))
                    .update();
        }

        /** Forgets all after a block, and gives the agents that this touches. */
        Set<BigInteger> rewind(long keep) {
            return write(() -> {
                List<BigInteger> touched = jdbc.sql(
                                "select distinct agent_id from chain_event where chain_id = ? and block_number > ?")
                        .params(chainId, keep)
                        .query((row, at) -> row.getBigDecimal(1).toBigInteger())
                        .list();
                jdbc.sql("delete from chain_block where chain_id = ? and number > ?")
                        .params(chainId, keep)
                        .update();
                moveSettled(Math.min(settled, keep));
                return refold(touched);
            });
        }

        /** Marks without events that have settled go, but for the newest. */
        void settle(long number) {
            if (number <= settled) {
                return;
            }
            write(() -> {
                jdbc.sql("""
                    delete from chain_block b where chain_id = ? and number >= ? and number < ?
                    and not exists (select from chain_event e where (e.chain_id, block_number) = (b.chain_id, b.number))\
                    """)
                        .params(
                                chainId,
                                markUpTo(settled).map(Mark::number).orElse(0L),
                                markUpTo(number).map(Mark::number).orElse(0L))
                        .update();
                moveSettled(number);
                return number;
            });
        }

        /** Leaves word for the operator of how the round went. */
        void report(boolean caughtUp, @Nullable String error) {
            jdbc.sql("""
                update chain_cursor set error = ?, caught_up_at = case when ? then ? else caught_up_at end
                where chain_id = ?\
                """)
                    .param(error)
                    .params(caughtUp, Timestamp.from(clock.instant()), chainId)
                    .update();
        }

        private void moveSettled(long number) {
            jdbc.sql("update chain_cursor set settled_block = ? where chain_id = ?")
                    .params(number, chainId)
                    .update();
            settled = number;
        }

        private Set<BigInteger> refold(List<BigInteger> ids) {
            Set<BigInteger> distinct = new TreeSet<>(ids);
            distinct.forEach(id -> agents.refold(chainId, id));
            return distinct;
        }

        private <T> T write(Supplier<T> work) {
            return transactions.withoutTenant(() -> {
                if (jdbc.sql("select from chain_cursor where chain_id = ? and holder = ?::uuid for no key update")
                        .params(chainId, holder)
                        .query()
                        .listOfRows()
                        .isEmpty()) {
                    throw new Overtaken();
                }
                return work.get();
            });
        }
    }
}
