package dev.maquette.domain.agent;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Surface;
import dev.maquette.domain.access.Visit;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Decides who may make an agent think or speak. An {@code Origin} proves nothing, as only a browser must tell the
 * truth: the policy keeps honest sites to the owner's wishes, and budgets bound everyone else.
 */
@Service
public class Admission {
    private final Directory directory;
    private final WidgetDoors widgets;
    private final RateLimits limits;
    private final String ownOrigin;

    Admission(Directory directory, WidgetDoors widgets, RateLimits limits, Site site) {
        this.directory = directory;
        this.widgets = widgets;
        this.limits = limits;
        this.ownOrigin = site.origin();
    }

    /** Admits a member, or a visitor whose token is for this agent. Another site's page must pass the embed policy. */
    public Persona toAgent(Caller caller, String agentId, @Nullable String origin) {
        Visit visit = caller.visit();
        if (visit == null) {
            Persona agent = directory
                    .findOwn(caller.require(Scope.AGENTS_WRITE), agentId)
                    .orElseThrow(() -> directory.findShared(agentId).isEmpty()
                            ? Directory.missing()
                            : new Refusal(
                                    ErrorCode.FORBIDDEN,
                                    "This agent is another workspace's. Talk to it with a token from POST /api/agents/"
                                            + agentId + "/visitor-tokens."));
            if (isForeign(origin)) {
                requireEmbeddable(agent, Surface.SCRIPT, origin);
            }
            return agent;
        }
        if (!visit.agentId().equals(agentId)) {
            throw new Refusal(ErrorCode.FORBIDDEN, "This visitor token is for another agent.");
        }
        Persona agent = directory.own(visit.workspaceId(), agentId);
        if (!agent.shared() && !visit.invited() && visit.widgetId() == null) {
            throw Directory.missing();
        }
        requirePolicy(agent, visit, origin);
        return agent;
    }

    /** Admits to watching an agent live: its members and visitors, and anyone while it is shared. */
    public void toWatch(Caller caller, String agentId, @Nullable String origin) {
        if (caller.visit() != null) {
            toAgent(caller, agentId, origin);
            return;
        }
        Persona agent = caller.workspaceId()
                .filter(workspaceId -> caller.can(Scope.AGENTS_READ))
                .flatMap(workspaceId -> directory.findOwn(workspaceId, agentId))
                .or(() -> directory.findShared(agentId))
                .orElseThrow(() -> {
                    if (caller.seat() != null) {
                        caller.require(Scope.AGENTS_READ);
                    }
                    return Directory.missing();
                });
        if (isForeign(origin)) {
            requireEmbeddable(agent, Surface.SCRIPT, origin);
        }
    }

    /** Holds a visit to its agent's policy, and to its widget's list of sites. */
    void requirePolicy(Persona agent, Visit visit, @Nullable String origin) {
        Optional<EmbedPolicy.Origins> ofWidget = Optional.ofNullable(visit.widgetId())
                .map(id -> widgets.originsIfOpen(visit, id).orElseThrow(VisitorTokens::ended));
        if (visit.invited() && origin == null) {
            requireSurface(agent, visit.surface());
            return;
        }
        // Our frame's requests come from our origin, or from none in a sandbox. What counts is the page around it.
        boolean fromFrame = visit.framedBy() != null && (!isForeign(origin) || "null".equals(origin));
        String page = fromFrame ? visit.framedBy() : origin;
        requireEmbeddable(agent, visit.surface(), page);
        ofWidget.ifPresent(list -> requireSite("widget", list, page));
    }

    /** Refuses to show a widget inside a page that one of its lists keeps out. Our own pages are on every list. */
    public void requireSites(List<EmbedPolicy.Origins> lists, List<String> pages) {
        pages.forEach(page -> lists.forEach(list -> requireSite("widget", list, page)));
    }

    /** Gives the policy of an agent that is not private, for a frame that has no widget to be held to. */
    public EmbedPolicy policyOfShared(String agentId) {
        return directory.findShared(agentId).orElseThrow(Directory::missing).embedPolicy();
    }

    /** Refuses to show an agent's frame where frames are switched off, or inside a page that its list keeps out. */
    public void requireFrame(EmbedPolicy policy, List<String> pages) {
        requireSurface(policy, Surface.IFRAME);
        pages.forEach(page -> requireSite("agent", policy.origins(), page));
    }

    /** Admits to chat. The policy's terms for the brain bind embeds, and not a member's own program or dashboard. */
    public Persona toChat(Caller caller, String agentId, @Nullable String origin) {
        Persona agent = toAgent(caller, agentId, origin);
        if (caller.visit() != null || isForeign(origin)) {
            requireBrain(caller, agent);
        }
        return agent;
    }

    /** Admits as {@link #toChat} does, but counts no message. */
    public Persona toConversation(Caller caller, String agentId, @Nullable String origin) {
        Persona agent = toAgent(caller, agentId, origin);
        if (caller.visit() != null || isForeign(origin)) {
            requireSwitchedOn(agent);
        }
        return agent;
    }

    private static void requireSwitchedOn(Persona agent) {
        if (agent.embedPolicy().brain().mode() == EmbedPolicy.BrainMode.NONE) {
            throw denied("agent", "has its brain switched off");
        }
    }

    /** Holds a caller to the policy's terms for the brain, and counts one message against them. */
    public void requireBrain(Caller caller, Persona agent) {
        EmbedPolicy.Spending brain = agent.embedPolicy().brain();
        requireSwitchedOn(agent);
        // By address, as a new visitor token costs nothing.
        limits.spend(
                Budget.perMinute("messages to this agent", brain.rateLimitPerMin()),
                agent.id() + " " + caller.address(),
                1);
        limits.spend(
                Budget.perMinute("messages to this agent from everyone", 50L * brain.rateLimitPerMin()), agent.id(), 1);
    }

    void requireEmbeddable(Persona agent, Surface surface, @Nullable String origin) {
        requireSurface(agent, surface);
        requireSite("agent", agent.embedPolicy().origins(), origin);
    }

    private void requireSite(String whose, EmbedPolicy.Origins list, @Nullable String origin) {
        if ((origin == null || isForeign(origin)) && !list.allow(origin)) {
            throw denied(
                    whose,
                    origin == null || !origin.matches("[\\w.:/\\[\\]-]{1,300}")
                            ? "allows only listed sites, and this request names no Origin"
                            : "does not allow the origin " + origin);
        }
    }

    public static void requireSurface(Persona agent, Surface surface) {
        requireSurface(agent.embedPolicy(), surface);
    }

    private static void requireSurface(EmbedPolicy policy, Surface surface) {
        if (!policy.surfaces().allow(surface)) {
            throw denied("agent", "has the " + surface + " surface switched off");
        }
    }

    private boolean isForeign(@Nullable String origin) {
        return origin != null && !origin.equals(ownOrigin);
    }

    private static Refusal denied(String whose, String reason) {
        return new Refusal(
                ErrorCode.EMBED_POLICY_DENIED,
                "This " + whose + "'s embed policy " + reason + ". Its owner can change that.");
    }
}
