package dev.maquette.domain.action;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Subject;
import dev.maquette.domain.agent.Agents;
import dev.maquette.domain.idempotency.IdempotentRequests;
import dev.maquette.domain.request.Cursor;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.subject.SubjectRecords;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import java.security.KeyPair;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;

/** Appends to, reads and exports agents' logs. */
@Service
public class ActionLog implements SubjectRecords {
    private static final int MOST_PAYLOAD_BYTES = 64 << 10;
    private static final int EXPORT_BATCH = 500;
    private static final String LINKS =
            "select * from agent_action left join agent_action_payload using (workspace_id, agent_id, sequence)"
                    + " where workspace_id = current_workspace() and agent_id = ? and ";

    /** A stretch of a log. */
    @Schema(description = "A stretch of an agent's log, newest first.")
    public record ActionPage(
            List<Action> actions,

            @Schema(description = "Pass it as `cursor` for older actions; null at the end.", example = "23") @Nullable
            String cursor) {}

    private final Agents agents;
    private final ActionSignatures signatures;
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final KeyPair keys;
    private final Clock clock;
    private final IdempotentRequests requests;

    ActionLog(
            Agents agents,
            ActionSignatures signatures,
            Transactions transactions,
            JdbcClient jdbc,
            SecretKeys secrets,
            Clock clock,
            IdempotentRequests requests) {
        this.agents = agents;
        this.signatures = signatures;
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.keys = Seal.keys(secrets);
        this.clock = clock;
        this.requests = requests;
    }

    public Action log(Caller caller, ActionInput action) {
        caller.require(Scope.AGENTS_WRITE);
        Inputs.check(action);
        Subject.check("subject", action.subject());
        JsonNode payload = action.payload();
        if (payload != null && !payload.isNull()) {
            Json.requireObject("payload", payload, MOST_PAYLOAD_BYTES);
        }
        String workspaceId = agents.workspaceOf(caller, action.agentId(), Scope.AGENTS_WRITE);
        Draft draft = Draft.of(action);
        Link.Endorsement endorsement = signatures.given(workspaceId, draft).orElse(null);
        try {
            return append(workspaceId, draft, endorsement);
        } catch (DuplicateKeyException replayed) {
            throw new Refusal(
                            ErrorCode.CONFLICT, "This signed action is in the log already. A new one needs a new salt.")
                    .because(replayed);
        }
    }

    /** Signs and appends what the agent did itself. Its caller is authorized already. It joins an open transaction. */
    public Action append(String workspaceId, ActionInput action) {
        Draft draft = Draft.of(action);
        return transactions.in(workspaceId, () -> append(workspaceId, draft, signatures.own(draft)));
    }

    private Action append(String workspaceId, Draft draft, Link.@Nullable Endorsement endorsement) {
        String agentId = draft.action().agentId();
        return transactions.in(workspaceId, () -> {
            jdbc.sql("select pg_advisory_xact_lock(hashtextextended(?, 0))")
                    .param("action log " + agentId)
                    .query()
                    .singleRow();
            Link link = Link.after(head(agentId), draft, endorsement, clock.instant());
            jdbc.sql("""
                with logged as (
                    insert into agent_action values (current_workspace(), :agentId, :sequence, :id, :type, :sourceSkill,
                        :signature, :signerAddress, :payloadHash, :previousHash, :hash, :createdAt, :signerChainId))
                insert into agent_action_payload
                values (current_workspace(), :agentId, :sequence, :subject, :salt, :payload)\
                """)
                    .param("agentId", link.agentId())
                    .param("sequence", link.sequence())
                    .param("id", link.id())
                    .param("type", link.type())
                    .param("sourceSkill", link.sourceSkill())
                    .param("signature", link.signature())
                    .param("signerAddress", link.signerAddress())
                    .param("signerChainId", link.signerChainId())
                    .param("payloadHash", link.payloadHash())
                    .param("previousHash", link.previousHash())
                    .param("hash", link.hash())
                    .param("createdAt", Timestamp.from(link.createdAt()))
                    .param("subject", link.subject())
                    .param("salt", link.salt())
                    .param("payload", link.payload())
                    .update();
            requests.noteChange(link.id());
            return Action.of(link);
        });
    }

    public ActionPage list(Caller caller, String agentId, @Nullable String cursor, int limit) {
        List<Link> links = transactions.in(
                agents.workspaceOf(caller, agentId, Scope.AGENTS_READ),
                () -> links("sequence < ? order by sequence desc limit ?", agentId, Cursor.before(cursor), limit + 1));
        return Cursor.page(links.stream().map(Action::of).toList(), limit, Action::sequence, ActionPage::new);
    }

    /** Gives the lines of the log as it is now, oldest first and then its seal. They are read as they are taken. */
    public Stream<String> export(Caller caller, String agentId) {
        String workspaceId = agents.workspaceOf(caller, agentId, Scope.AGENTS_READ);
        Link.Head head = transactions.in(workspaceId, () -> head(agentId));
        Stream<Object> links = Stream.iterate(0L, done -> done < head.sequence(), done -> done + EXPORT_BATCH)
                .flatMap(done -> transactions
                        .in(
                                workspaceId,
                                () -> links(
                                        "sequence > ? and sequence <= ? order by sequence",
                                        agentId,
                                        done,
                                        Math.min(done + EXPORT_BATCH, head.sequence())))
                        .stream());
        return Stream.concat(links, Stream.of(Map.of("seal", Seal.of(agentId, head, keys))))
                .map(Json::write);
    }

    /** Gives the key that seals this instance's exports, as base64 of its DER form. */
    public String publicKey() {
        return Seal.publicKey(keys);
    }

    @Override
    public String name() {
        return "actions";
    }

    @Override
    public List<Action> export(String agentId, String subject) {
        return links("subject = ? order by sequence", agentId, subject).stream()
                .map(Action::of)
                .toList();
    }

    @Override
    public long erase(String agentId, String subject) {
        return jdbc.sql("delete from agent_action_payload where agent_id = ? and subject = ?")
                .params(agentId, subject)
                .update();
    }

    private Link.Head head(String agentId) {
        return links("true order by sequence desc limit 1", agentId).stream()
                .map(last -> new Link.Head(last.sequence(), last.hash()))
                .findFirst()
                .orElse(Link.Head.EMPTY);
    }

    private List<Link> links(String condition, Object... values) {
        return jdbc.sql(LINKS + condition)
                .params(values)
                .query(new DataClassRowMapper<>(Link.class))
                .list();
    }
}
