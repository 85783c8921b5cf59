package dev.maquette.api.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.sweep.Sweeps;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.beans.BeanUtils;

/** No sweep, and no row, holds up the others. */
class SweepsTest {

    @BeforeAll
    static void makeTheFunction() {
        TestServer.get().owner().sql("""
                create schema sweeps_test;
                create function sweeps_test.due(ids text[]) returns table (workspace_id text, id text)
                    language sql as $$select 'ws', unnest(ids)$$""").update();
    }

    @AfterAll
    static void dropIt() {
        TestServer.get().owner().sql("drop schema sweeps_test cascade").update();
    }

    @Test
    void aRowThatFailsIsTriedOnceAndTheBacklogBehindItIsCleared() {
        List<Integer> failures = new ArrayList<>();
        Rows rows = new Rows(2500, row -> {
            if (row == 0) {
                failures.add(row);
                throw new IllegalStateException("Stuck");
            }
        });

        run(rows);

        assertThat(rows.due).containsExactly(0);
        assertThat(failures).hasSize(1);
    }

    @Test
    void aSweepThatCannotListItsRowsIsPassedOver() {
        Rows unreadable = new Rows(1, row -> {}) {
            @Override
            public String dueFunction() {
                return "no_such_function";
            }
        };
        Rows next = new Rows(1, row -> {});

        run(unreadable, next);

        assertThat(next.due).isEmpty();
    }

    @Test
    void aLongBacklogLetsTheOthersHaveTheirTurn() {
        Rows backlog = new Rows(2500, row -> {
            if (row == 0) {
                TestServer.CLOCK.advance(Duration.ofSeconds(61));
            }
        });
        List<Integer> leftMeanwhile = new ArrayList<>();

        run(backlog, new Rows(1, row -> leftMeanwhile.add(backlog.due.size())));

        assertThat(leftMeanwhile).containsExactly(1500);
        assertThat(backlog.due).isEmpty();
    }

    private static void run(Sweep... sweeps) {
        BeanUtils.instantiateClass(
                        BeanUtils.getResolvableConstructor(Sweeps.class),
                        List.of(sweeps),
                        TestServer.get().owner(),
                        TestServer.CLOCK)
                .run();
    }

    /** Numbered rows, which Postgres is handed and lists back. */
    private static class Rows implements Sweep {
        final Set<Integer> due = new TreeSet<>();
        private final IntConsumer clearing;

        Rows(int count, IntConsumer clearing) {
            IntStream.range(0, count).forEach(due::add);
            this.clearing = clearing;
        }

        @Override
        public String dueFunction() {
            return "sweeps_test.due";
        }

        @Override
        public Object dueArgument(Instant now) {
            return due.stream().map(String::valueOf).toArray(String[]::new);
        }

        @Override
        public void sweep(String workspaceId, String id) {
            clearing.accept(Integer.parseInt(id));
            due.remove(Integer.valueOf(id));
        }
    }
}
