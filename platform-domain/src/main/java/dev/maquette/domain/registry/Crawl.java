package dev.maquette.domain.registry;

import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.ChainFailure;
import dev.maquette.domain.chain.IdentityEvent;
import dev.maquette.domain.chain.Nodes;
import dev.maquette.domain.health.Drain;
import dev.maquette.domain.monitoring.Metrics;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Component;

/**
 * Follows one chain's identity registry.
 *
 * <p>Events are kept only if the branch stood still while they were read, and the next read begins by checking that it
 * still stands. A node behind a load balancer may lack the newest blocks and give no events for them rather than an
 * error, so young blocks are read again until they have settled; events are a set, and reading twice adds nothing.
 */
final class Crawl {
    private static final Logger LOG = LoggerFactory.getLogger(Crawl.class);
    private static final Duration SETTLING = Duration.ofMinutes(5);
    private static final Duration TURN = Duration.ofSeconds(30);
    private static final int BLOCKS_IN_A_COMMIT = 25;

    /** A node that lags and a chain that has become shorter look alike, but only the second lasts. */
    private static final int ROUNDS_BEFORE_BELIEVING_A_SHORTER_CHAIN = 3;

    /** A reorganisation unsettles a round or two. A provider that has dropped its old blocks does so for good. */
    private static final int UNSTEADY_ROUNDS_FORGIVEN = 2;

    /** What every chain's crawl works with. */
    @Component
    record Parts(Nodes nodes, Journal journal, ApplicationEventPublisher events, Metrics metrics, Drain drain) {}

    private final Chain chain;
    private final long startBlock;
    private final LogRange range;
    private final Parts parts;
    private final Nodes nodes;
    private final AtomicLong headNumber = new AtomicLong();
    private final AtomicLong indexedNumber = new AtomicLong();
    private boolean reported;
    private boolean failing;
    private int shortRounds;
    private int unsteadyRounds;

    Crawl(Chain chain, long startBlock, long widestRange, Parts parts) {
        this.chain = chain;
        this.startBlock = startBlock;
        this.parts = parts;
        range = new LogRange(widestRange);
        nodes = parts.nodes();
    }

    Chain chain() {
        return chain;
    }

    /** Reads on for a turn, and tells whether there is more to read at once. */
    synchronized boolean round() {
        Journal.Cursor cursor = parts.journal().open(chain, startBlock);
        try {
            boolean caughtUp = new Round(cursor, nodes.head(chain)).run();
            cursor.report(caughtUp, null);
            parts.metrics().crawl(chain.id(), Metrics.Outcome.DONE);
            if (failing) {
                LOG.info("The crawl of {} goes on", chain);
            }
            failing = false;
            unsteadyRounds = 0;
            return !caughtUp && shortRounds == 0;
        } catch (ChainFailure e) {
            fail(cursor, e);
        } catch (Unsteady e) {
            if (++unsteadyRounds > UNSTEADY_ROUNDS_FORGIVEN) {
                fail(cursor, new ChainFailure(chain, String.valueOf(e.getMessage())));
            } else {
                parts.metrics().crawl(chain.id(), Metrics.Outcome.RETURNED);
            }
        } catch (Journal.Overtaken e) {
            parts.metrics().crawl(chain.id(), Metrics.Outcome.RETURNED);
        }
        return false;
    }

    private void fail(Journal.Cursor cursor, ChainFailure failure) {
        cursor.report(false, failure.getMessage());
        parts.metrics().crawl(chain.id(), Metrics.Outcome.ERROR);
        if (!failing) {
            LOG.warn("The crawl waits: {}", failure.getMessage());
        }
        failing = true;
    }

    /** The provider's answers were of two branches, or of nodes at different heights. The next round sorts it out. */
    private static final class Unsteady extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Unsteady(String problem, long block) {
            super(problem + " " + block);
        }
    }

    private final class Round {
        private final Journal.Cursor cursor;
        private final Nodes.Block head;
        private final long deadline = System.nanoTime() + TURN.toNanos();
        private boolean askedForLogs;

        Round(Journal.Cursor cursor, Nodes.Block head) {
            this.cursor = cursor;
            this.head = head;
        }

        /** Tells whether it has reached the head. */
        boolean run() {
            headNumber.set(head.number());
            indexedNumber.set(tipNumber());
            if (!reported) {
                parts.metrics().chainBlocks(chain.id(), headNumber::get, indexedNumber::get);
                reported = true;
            }
            if (!rejoin()) {
                return false;
            }
            boolean reached = head.number() < startBlock;
            while (!reached && hasTime()) {
                long to = Math.min(head.number(), tipNumber() + range.blocks());
                reached = read(Math.max(cursor.settled() + 1, to - range.blocks() + 1), to) && to == head.number();
            }
            while (cursor.settled() < lastOld() && hasTime()) {
                read(cursor.settled() + 1, Math.min(lastOld(), cursor.settled() + range.blocks()));
            }
            return reached;
        }

        /** Drops what the chain no longer has, and tells whether there is a branch to read on. */
        private boolean rejoin() {
            Optional<Mark> known = cursor.markUpTo(head.number());
            boolean forked = known.isPresent() && !stands(known.get());
            boolean shorter =
                    cursor.tip().filter(tip -> tip.number() > head.number()).isPresent();
            shortRounds = shorter && !forked ? shortRounds + 1 : 0;
            if (shortRounds > 0 && shortRounds < ROUNDS_BEFORE_BELIEVING_A_SHORTER_CHAIN) {
                return false;
            }
            shortRounds = 0;
            if (forked || shorter) {
                long keep = forked
                        ? lastStanding(known.orElseThrow().number())
                        : known.map(Mark::number).orElse(startBlock - 1);
                LOG.info("A reorganisation of {} undoes what was indexed after block {}", chain, keep);
                announce(cursor.rewind(keep));
            }
            return true;
        }

        /** Bisects, as the marks that stand are all below those that do not. */
        private long lastStanding(long fallen) {
            long standing = startBlock - 1;
            long low = startBlock;
            long high = fallen - 1;
            // Most reorganisations are shallow, so the first guess is the newest mark.
            for (long guess = high; low <= high; guess = (low + high) / 2) {
                Mark mark = cursor.markUpTo(guess).orElse(null);
                if (mark == null || mark.number() < low) {
                    low = guess + 1;
                } else if (stands(mark)) {
                    standing = mark.number();
                    low = guess + 1;
                } else {
                    high = mark.number() - 1;
                }
            }
            return standing;
        }

        /** Reads a range that begins at most one block after the tip, and tells whether all of it was read. */
        private boolean read(long from, long to) {
            if (from > to) {
                return true;
            }
            Mark tip = cursor.tip().orElse(null);
            Mark end = tip != null && to <= tip.number() ? tip : Mark.of(to == head.number() ? head : block(to));
            List<Nodes.Log> logs = logs(from, to).orElse(null);
            if (logs == null) {
                return false;
            }
            if (tip != null && !tip.equals(end)) {
                requireStanding(tip);
            }
            if (!keep(logs, from, end)) {
                return false;
            }
            if (from <= cursor.settled() + 1) {
                cursor.settle(Math.min(to, lastOld()));
            }
            return true;
        }

        private Optional<List<Nodes.Log>> logs(long from, long to) {
            boolean afterAPause = !askedForLogs;
            askedForLogs = true;
            List<String> topics = Stream.of(IdentityEvent.Kind.values())
                    .map(IdentityEvent.Kind::topic)
                    .toList();
            try {
                List<Nodes.Log> logs = nodes.logs(chain, chain.registry(), topics, from, to);
                range.answered();
                return Optional.of(logs);
            } catch (ChainFailure e) {
                if (from == to && e.isTooLarge()) {
                    return Optional.of(logsOfAFloodedBlock(from));
                }
                // Narrower ranges mean more requests, so a rate limit counts only where the pace cannot be its cause.
                if (afterAPause || !e.isThrottled()) {
                    range.refused(to - from + 1);
                }
                if (e.isThrottled() || from == to) {
                    throw e;
                }
                return Optional.empty();
            }
        }

        /** Anyone can pay to fill a block with events. That must cost the index no more than those of their kind. */
        private List<Nodes.Log> logsOfAFloodedBlock(long number) {
            List<Nodes.Log> logs = new ArrayList<>();
            for (IdentityEvent.Kind kind : IdentityEvent.Kind.values()) {
                try {
                    logs.addAll(nodes.logs(chain, chain.registry(), List.of(kind.topic()), number, number));
                } catch (ChainFailure e) {
                    if (!e.isTooLarge()) {
                        throw e;
                    }
                    LOG.warn("Block {} of {} has too many {} events to read, which are left out", number, chain, kind);
                }
            }
            logs.sort(Comparator.comparingLong(Nodes.Log::index));
            return logs;
        }

        /**
         * Commits the new events a few blocks at a time, as each block costs a request for its time. The first commits
         * are the smallest, so that a provider that allows few requests still lets some through.
         */
        private boolean keep(List<Nodes.Log> logs, long from, Mark end) {
            List<List<Nodes.Log>> blocks = List.copyOf(cursor.unknown(logs, from).stream()
                    .collect(Collectors.groupingBy(Nodes.Log::blockNumber, TreeMap::new, Collectors.toList()))
                    .values());
            int done = 0;
            do {
                int next = Math.min(blocks.size(), done + Math.min(done + 1, BLOCKS_IN_A_COMMIT));
                commit(blocks.subList(done, next), end, next == blocks.size());
                done = next;
            } while (done < blocks.size() && hasTime());
            return done == blocks.size();
        }

        private void commit(List<List<Nodes.Log>> blocks, Mark end, boolean last) {
            List<Mark> marks = new ArrayList<>(last ? List.of(end) : List.of());
            List<IdentityEvent> events = new ArrayList<>();
            for (List<Nodes.Log> logs : blocks) {
                long number = logs.getFirst().blockNumber();
                Mark mark = number == end.number() ? end : Mark.of(block(number));
                if (!logs.stream().allMatch(log -> log.blockHash().equals(mark.hash()))) {
                    throw new Unsteady("gives events of another branch than its block", number);
                }
                marks.add(mark);
                logs.forEach(log -> IdentityEvent.of(chain, log).ifPresent(events::add));
            }
            // The end stood before and still stands, so the tip and the events were seen on its branch.
            requireStanding(end);
            announce(cursor.append(marks, events));
        }

        private void announce(Set<BigInteger> changed) {
            indexedNumber.set(tipNumber());
            for (BigInteger id : changed) {
                try {
                    parts.events().publishEvent(new TokenChanged(chain.id(), id));
                } catch (RuntimeException e) {
                    LOG.warn("A change of agent {} on {} was not passed on: {}", id, chain, e.toString());
                }
            }
        }

        private void requireStanding(Mark mark) {
            if (!block(mark.number()).hash().equals(mark.hash())) {
                throw new Unsteady("keeps changing its mind about block", mark.number());
            }
        }

        private boolean stands(Mark mark) {
            return mark.hash().equals((mark.number() == head.number() ? head : block(mark.number())).hash());
        }

        private Nodes.Block block(long number) {
            return nodes.block(chain, number).orElseThrow(() -> new Unsteady("does not have block", number));
        }

        private long tipNumber() {
            return cursor.tip().map(Mark::number).orElse(startBlock - 1);
        }

        private long lastOld() {
            return cursor.lastMarkBefore(head.time().minus(SETTLING));
        }

        private boolean hasTime() {
            return System.nanoTime() - deadline < 0 && !parts.drain().hasBegun();
        }
    }
}
