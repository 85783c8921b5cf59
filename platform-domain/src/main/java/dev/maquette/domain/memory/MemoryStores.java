package dev.maquette.domain.memory;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Subject;
import dev.maquette.domain.agent.Agents;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.request.Versioned;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** A workspace's use of an agent's memories as a whole. */
@Service
public class MemoryStores {
    private static final int MOST_AT_ONCE = 10_000;
    private static final int PAGE = 500;

    private final Agents agents;
    private final MemoryTable table;
    private final MemoryWriter writer;
    private final Transactions transactions;
    private final Audit audit;
    private final Clock clock;

    MemoryStores(
            Agents agents,
            MemoryTable table,
            MemoryWriter writer,
            Transactions transactions,
            Audit audit,
            Clock clock) {
        this.agents = agents;
        this.table = table;
        this.writer = writer;
        this.transactions = transactions;
        this.audit = audit;
        this.clock = clock;
    }

    /** A whole store. Its memories are read from Postgres a page at a time, as they are gone through. */
    @Schema(name = "MemoryStore", description = "All that an agent remembers.")
    public record Store(
            @Schema(description = "The agent.", example = "agnt_Zk3v9QxT1bLw")
            String agentId,

            @Schema(description = "How many memories it held when the answer began.", example = "1")
            int total,

            @ArraySchema(
                    schema = @Schema(implementation = Memory.class),
                    arraySchema = @Schema(type = "array", description = "The memories, the oldest first."))
            Iterable<Memory> memories,

            @JsonIgnore long revision)
            implements Versioned {

        /** Memories lapse with no change of revision. */
        @Override
        public boolean expires() {
            return true;
        }
    }

    /** What a write of several memories did. */
    @Schema(name = "MemoryChanges", description = "What a write of several memories did.")
    public record Changes(
            @Schema(description = "Always true.", example = "true")
            boolean ok,

            @Schema(description = "How many were made.", example = "1")
            int created,

            @Schema(description = "How many were changed.", example = "0")
            int updated,

            @Schema(description = "How many were deleted.", example = "0")
            int deleted,

            @Schema(description = "The memories that were sent, as they now are.")
            List<Memory> memories) {}

    /** Gives all of an agent's memories, or all about one subject. */
    public Store fetch(Caller caller, String agentId, @Nullable String subject) {
        String workspaceId = agents.workspaceOf(caller, agentId, Scope.AGENTS_READ);
        Subject.check("subject", subject);
        Selection selection = Selection.live(agentId, clock.instant()).and("subject = ?", subject);
        return transactions.in(
                workspaceId,
                () -> new Store(
                        agentId,
                        table.count(selection),
                        inPages(workspaceId, selection),
                        table.state(agentId).revision()));
    }

    public Changes append(Caller caller, String agentId, List<@Nullable MemoryInput> inputs) {
        return write(caller, agentId, inputs, MemoryWriter.Merge.ADD, Precondition.NONE);
    }

    /** Leaves the agent with just these memories. Those that it had keep their ids. */
    public Changes replace(
            Caller caller, String agentId, List<@Nullable MemoryInput> inputs, Precondition precondition) {
        return write(caller, agentId, inputs, MemoryWriter.Merge.REPLACE, precondition);
    }

    Changes store(
            Caller caller,
            String workspaceId,
            String agentId,
            List<Memory> memories,
            MemoryWriter.Merge merge,
            Precondition precondition) {
        List<LockedStore.Embedded> wanted = writer.embed(memories);
        return transactions.in(workspaceId, () -> {
            MemoryWriter.Written written = writer.write(agentId, wanted, merge, precondition);
            audit.record(
                    caller,
                    merge == MemoryWriter.Merge.REPLACE ? "memory.replaced" : "memory.appended",
                    agentId,
                    written.created() + " created, " + written.updated() + " updated, " + written.deleted()
                            + " deleted");
            return new Changes(true, written.created(), written.updated(), written.deleted(), written.memories());
        });
    }

    /** Holds no transaction while a slow client reads. */
    Iterable<Memory> inPages(String workspaceId, Selection selection) {
        Function<Long, List<MemoryTable.Row>> after = number ->
                transactions.in(workspaceId, () -> table.rows(selection.and("number > ?", number), "number", PAGE, 0));
        return () -> Stream.iterate(
                        after.apply(0L),
                        page -> !page.isEmpty(),
                        page -> after.apply(page.getLast().number()))
                .flatMap(List::stream)
                .map(MemoryTable.Row::memory)
                .iterator();
    }

    private Changes write(
            Caller caller,
            String agentId,
            List<@Nullable MemoryInput> inputs,
            MemoryWriter.Merge merge,
            Precondition precondition) {
        String workspaceId = agents.workspaceOf(caller, agentId, Scope.AGENTS_WRITE);
        if (inputs.size() > MOST_AT_ONCE) {
            throw Refusal.invalid("memories", "must have at most " + MOST_AT_ONCE + " items");
        }
        Instant now = clock.instant();
        List<Memory> memories = new ArrayList<>();
        for (MemoryInput input : inputs) {
            String path = "memories[" + memories.size() + "]";
            if (input == null) {
                throw Refusal.invalid(path, "is required");
            }
            try {
                memories.add(input.toMemory(agentId, now));
            } catch (Refusal refusal) {
                throw Refusal.invalid(refusal.details().stream()
                        .map(fault -> new Refusal.Detail(path + "." + fault.path(), fault.message()))
                        .toList());
            }
        }
        return store(caller, workspaceId, agentId, memories, merge, precondition);
    }
}
