package dev.maquette.domain.agent;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.asset.Bodies;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.plan.Plans;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.sweep.Sweep;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

/** Makes, lists, changes and deletes a workspace's agents. */
@Service
public class Agents implements Sweep {
    private static final int MOST = 10_000;
    private static final String STARTER = "avtr_starter";

    /** One page of agents. */
    @Schema(description = "A page of the workspace's agents, newest first.")
    public record AgentList(List<AgentCard> agents, long total, int limit, int offset) {}

    private final AgentRepository agents;
    private final Directory directory;
    private final Bodies bodies;
    private final Plans plans;
    private final Transactions transactions;
    private final Audit audit;
    private final ApplicationEventPublisher events;
    private final Clock clock;

    Agents(
            AgentRepository agents,
            Directory directory,
            Bodies bodies,
            Plans plans,
            Transactions transactions,
            Audit audit,
            ApplicationEventPublisher events,
            Clock clock) {
        this.agents = agents;
        this.directory = directory;
        this.bodies = bodies;
        this.plans = plans;
        this.transactions = transactions;
        this.audit = audit;
        this.events = events;
        this.clock = clock;
    }

    /** Refuses a caller who lacks the scope or whose workspace lacks the agent, and gives the workspace's id. */
    public String workspaceOf(Caller caller, String agentId, Scope scope) {
        return directory.own(caller.require(scope), agentId).workspaceId();
    }

    public AgentCard create(Caller caller, AgentInput input) {
        String workspaceId = requireWriter(caller);
        input.check();
        Agent agent = new Agent(workspaceId, input, null, clock.instant());
        String avatarId = adopted(caller, input, null);
        return directory.written(caller, transactions.in(workspaceId, () -> add(caller, agent, input, avatarId)));
    }

    /** Gives the caller's own default agent in this workspace, and makes it at the first asking. */
    public AgentCard mine(Caller caller) {
        String workspaceId = requireReader(caller);
        Supplier<Optional<Persona>> existing = () ->
                agents.findByDefaultForAndDeletedAtIsNull(caller.subject()).map(Agent::persona);
        Persona mine = transactions.in(
                workspaceId,
                () -> existing.get().orElseGet(() -> {
                    if (!caller.requireSeat().role().allows(Scope.AGENTS_WRITE)) {
                        throw new Refusal(
                                ErrorCode.FORBIDDEN,
                                "A viewer has no default agent. GET /api/agents lists the workspace's.");
                    }
                    plans.lock(workspaceId);
                    AgentInput input = AgentInput.named("My agent", STARTER);
                    return existing.get()
                            .orElseGet(() -> add(
                                    caller,
                                    new Agent(workspaceId, input, caller.subject(), clock.instant()),
                                    input,
                                    STARTER));
                }));
        return directory.card(mine, true);
    }

    public AgentList list(Caller caller, Paging paging) {
        String workspaceId = requireReader(caller);
        return transactions.in(
                workspaceId,
                () -> new AgentList(
                        agents.live(workspaceId, paging.limit(), paging.offset()).stream()
                                .map(agent -> directory.card(agent.persona(), true))
                                .toList(),
                        agents.countByWorkspaceIdAndDeletedAtIsNull(workspaceId),
                        paging.limit(),
                        paging.offset()));
    }

    public AgentCard update(Caller caller, String id, AgentInput input, Precondition precondition) {
        String workspaceId = requireWriter(caller);
        input.check();
        Persona before = directory.own(workspaceId, id);
        precondition.check(before.revision());
        String avatarId = adopted(caller, input, before.avatarId());
        Persona changed = change(caller, id, precondition, "agent.updated", agent -> {
            apply(agent, input, avatarId);
            if (avatarId != null && !avatarId.equals(before.avatarId())) {
                // Listeners read the row by SQL.
                agents.flush();
                events.publishEvent(new AgentRedressed(workspaceId, id));
            }
        });
        return directory.written(caller, changed);
    }

    public void delete(Caller caller, String id, Precondition precondition) {
        caller.require(Directory.either(caller, Scope.AGENTS_WRITE, Scope.AVATARS_DELETE));
        change(caller, id, precondition, "agent.deleted", agent -> agent.delete(clock.instant()));
    }

    public EmbedPolicy embedPolicy(Caller caller, String id) {
        return directory.own(requireReader(caller), id).embedPolicy();
    }

    public EmbedPolicy changeEmbedPolicy(Caller caller, String id, EmbedPolicyInput input, Precondition precondition) {
        requireWriter(caller);
        return change(
                        caller,
                        id,
                        precondition,
                        "agent.embed_policy_changed",
                        agent -> agent.allow(input.applyTo(agent.persona().embedPolicy())))
                .embedPolicy();
    }

    @Override
    public String dueFunction() {
        return "due_agents";
    }

    /** Purges a deleted agent. Its memories, conversations, skills and log go with it. */
    @Override
    public void sweep(String workspaceId, String id) {
        transactions.run(workspaceId, () -> agents.deleteAllByIdInBatch(List.of(id)));
    }

    /** Gives an agent to one who may publish it. A private one takes the right to read it too, as all the world then can. */
    public Persona toPublish(Caller caller, String id) {
        Persona agent = directory.own(requireWriter(caller), id);
        if (!agent.shared()) {
            requireReader(caller);
        }
        return agent;
    }

    /** Refuses a caller who may not read agents' records, and gives the id of their workspace. */
    public static String requireReader(Caller caller) {
        return caller.require(Directory.either(caller, Scope.AGENTS_READ, Scope.AVATARS_READ));
    }

    /** Refuses a caller who may not change agents' records, and gives the id of their workspace. */
    public static String requireWriter(Caller caller) {
        return caller.require(Directory.either(caller, Scope.AGENTS_WRITE, Scope.AVATARS_WRITE));
    }

    private @Nullable String adopted(Caller caller, AgentInput input, @Nullable String worn) {
        return input.avatar()
                .map(id -> id.equals(worn) ? id : bodies.adopt(caller, "avatar_id", id))
                .orElse(null);
    }

    private Persona add(Caller caller, Agent agent, AgentInput input, @Nullable String avatarId) {
        String workspaceId = caller.requireSeat().workspaceId();
        plans.lock(workspaceId);
        if (agents.countByWorkspaceIdAndDeletedAtIsNull(workspaceId) >= MOST) {
            throw new Refusal(ErrorCode.PLAN_LIMIT, "A workspace holds " + MOST + " agents. Delete one first.");
        }
        apply(agent, input, avatarId);
        agent.touch(clock.instant());
        Persona made = agents.save(agent).persona();
        audit.record(caller, "agent.created", made.id());
        return made;
    }

    private void apply(Agent agent, AgentInput input, @Nullable String avatarId) {
        agent.describe(input);
        if (input.avatarId() != null) {
            agent.wear(avatarId);
        }
        Persona now = agent.persona();
        String worn = now.avatarId();
        if (now.shared() && worn != null) {
            bodies.requireLicense(worn, Boolean.TRUE.equals(input.acknowledgeLicense()));
        }
    }

    private Persona change(Caller caller, String id, Precondition precondition, String action, Consumer<Agent> change) {
        return transactions.in(caller.requireSeat().workspaceId(), () -> {
            Agent agent = agents.lock(id).orElseThrow(Directory::missing);
            precondition.check(agent.persona().revision());
            change.accept(agent);
            agent.touch(clock.instant());
            audit.record(caller, action, id);
            return agent.persona();
        });
    }
}
