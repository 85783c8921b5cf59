package dev.maquette.domain.agent;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Surface;
import dev.maquette.domain.access.Visit;
import dev.maquette.domain.asset.Bodies;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.render.Renders;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.tenancy.Transactions;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** Decides who sees which agent, and how much of it. */
@Service
public class Directory {
    private final Transactions transactions;
    private final Bodies bodies;
    private final Renders renders;
    private final Site site;

    Directory(Transactions transactions, Bodies bodies, Renders renders, Site site) {
        this.transactions = transactions;
        this.bodies = bodies;
        this.renders = renders;
        this.site = site;
    }

    /** Gives an agent of the caller's workspace, or what strangers may know of one that is not private. */
    public AgentCard get(Caller caller, String id) {
        Seen seen = visible(caller, id);
        return card(seen.agent(), seen.own());
    }

    /** As {@link #get}, but refuses another workspace's agent whose embed policy has the surface switched off. */
    public AgentCard get(Caller caller, String id, Surface surface) {
        Seen seen = visible(caller, id);
        if (!seen.own()) {
            Admission.requireSurface(seen.agent(), surface);
        }
        return card(seen.agent(), seen.own());
    }

    public Download model(Caller caller, String id) {
        return bodies.model(body(caller, id), "agent.glb");
    }

    public Download thumbnail(Caller caller, String id) {
        Download picture = renders.thumbnail(caller, body(caller, id).model());
        return new Download(picture.content(), picture.contentType(), "agent.png", picture.tag(), false);
    }

    /** Gives a workspace's agent to a feature that has authorized its caller. It joins an open transaction. */
    public Persona own(String workspaceId, String id) {
        return findOwn(workspaceId, id).orElseThrow(Directory::missing);
    }

    public Optional<Persona> findOwn(String workspaceId, String id) {
        return transactions
                .read(workspaceId, "select * from agent where id = ? and deleted_at is null", Persona::ofOwnRow, id)
                .stream()
                .findFirst();
    }

    /** Gives what strangers may know of an agent that is not private. */
    public Optional<AgentCard> findForStrangers(String id) {
        return findShared(id).map(agent -> card(agent, false));
    }

    public AgentIdentity identity(Persona agent) {
        return transactions.read(agent.workspaceId(), AgentIdentity.QUERY, AgentIdentity::ofRow, agent.id()).stream()
                .findFirst()
                .orElse(AgentIdentity.NONE);
    }

    Optional<Persona> findShared(String id) {
        return transactions.read(null, "select * from public_agent where id = ?", Persona::ofPublicRow, id).stream()
                .findFirst();
    }

    static Refusal missing() {
        return new Refusal(ErrorCode.AGENT_NOT_FOUND, "No such agent. Check the id, and the workspace you act in.");
    }

    /** Agent records answer to the avatars' scopes too. */
    static Scope either(Caller caller, Scope ofAgents, Scope ofAvatars) {
        return caller.can(ofAvatars) ? ofAvatars : ofAgents;
    }

    AgentCard card(Persona agent, boolean own) {
        return card(agent, own, own);
    }

    /** Answers a write, with signed URLs only for one who could also read the agent. */
    public AgentCard written(Caller caller, Persona agent) {
        return card(agent, true, caller.can(either(caller, Scope.AGENTS_READ, Scope.AVATARS_READ)));
    }

    private AgentCard card(Persona agent, boolean own, boolean signed) {
        Optional<Bodies.Body> body =
                bodies.find(agent.workspaceId(), agent.avatarId()).filter(worn -> own || worn.mayBeHandedOut());
        boolean publicAvatar = body.filter(worn -> worn.model().shared()).isPresent();
        // The avatar's own URLs are signed when it is private; these last for as long as the agent is shared.
        boolean throughAgent = body.isPresent() && !publicAvatar && (agent.shared() || !signed);
        String path = site.url("/api/agents/" + agent.id());
        String modelUrl = throughAgent
                ? path + "/model.glb"
                : body.map(Bodies.Body::modelUrl).orElse(null);
        AgentIdentity identity = identity(agent);
        return new AgentCard(
                agent.id(),
                agent.name(),
                agent.description(),
                agent.visibility(),
                own || publicAvatar ? agent.avatarId() : null,
                modelUrl,
                throughAgent
                        ? path + "/thumbnail.png"
                        : body.map(Bodies.Body::thumbnailUrl).orElse(null),
                (own ? agent.manifest() : agent.manifest().forStrangers())
                        .completed(agent.name(), agent.description(), modelUrl),
                agent.animations(),
                own ? agent.skillPolicy() : null,
                identity.chainId(),
                identity.chainAgentId(),
                identity.creatorAddress(),
                identity.walletAddress(),
                identity.signingAddress(),
                agent.createdAt(),
                agent.updatedAt(),
                agent.revision());
    }

    Bodies.Body body(Caller caller, String id) {
        Seen seen = visible(caller, id);
        Bodies.Body body = bodies.find(seen.agent().workspaceId(), seen.agent().avatarId())
                .orElseThrow(() -> new Refusal(ErrorCode.NOT_FOUND, "This agent wears no ready avatar."));
        if (!seen.own() && !body.mayBeHandedOut()) {
            throw new Refusal(
                    ErrorCode.LICENSE_RESTRICTED, "The licence of this agent's avatar forbids handing it out.");
        }
        return body;
    }

    private Seen visible(Caller caller, String id) {
        Scope scope = either(caller, Scope.AGENTS_READ, Scope.AVATARS_READ);
        Visit visit = caller.visit();
        Optional<Seen> found = Optional.empty();
        if (caller.can(scope)) {
            found = findOwn(caller.require(scope), id).map(agent -> new Seen(agent, true));
        } else if (visit != null && visit.invited() && visit.agentId().equals(id)) {
            found = findOwn(visit.workspaceId(), id).map(agent -> new Seen(agent, false));
        }
        found = found.or(() -> findShared(id).map(agent -> new Seen(agent, false)));
        if (found.isEmpty() && caller.seat() != null) {
            caller.require(scope);
        }
        return found.orElseThrow(Directory::missing);
    }

    private record Seen(Persona agent, boolean own) {}
}
