package dev.maquette.domain.agent;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Subject;
import dev.maquette.domain.access.Surface;
import dev.maquette.domain.access.Visit;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.secret.Vault;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.tenancy.Tenants;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.Size;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Gives visitors their subject, in a short-lived token that is sealed so that it tells them nothing of the workspace. */
@Service
public class VisitorTokens {
    public static final String START = "vt_";

    private static final List<Scope> INVITING = List.of(Scope.AGENTS_WRITE, Scope.AGENTS_READ);
    private static final Duration LIFETIME = Duration.ofMinutes(15);
    /** How long after its end a token still proves that its holder is the same visitor. */
    private static final Duration RETURN_WITHIN = Duration.ofDays(90);

    /** What a token is asked for with. */
    @Schema(name = "VisitorTokenRequest", description = "Who the visitor is. A new visitor needs none of it.")
    public record Request(
            @Schema(description = "An earlier token, even an expired one, to stay the same visitor.")
            @Size(max = 2000)
            @Nullable
            String token,

            @Schema(
                    description = "Your own name for the user. Only the agent's workspace may give it.",
                    example = "customer-42")
            @Nullable
            String subject) {
        public static final Request NEW = new Request(null, null);
    }

    /** A token. */
    @Schema(name = "VisitorToken", description = "A bearer token for one agent's chat, proxy and speech.")
    public record Issued(
            @Schema(description = "Send it as `Authorization: Bearer`.", example = "vt_Zk3v9QxT1bLw")
            String token,

            @Schema(description = "Whose memories and conversations it opens.", example = "vis_Zk3v9QxT1bLw")
            String subject,

            @Schema(description = "Seconds until it ends.", example = "900")
            long expiresIn) {}

    private record Claim(Visit visit, String subject, long endsAt) {}

    private final Directory directory;
    private final Admission admission;
    private final WidgetDoors widgets;
    private final Tenants tenants;
    private final Vault vault;
    private final String ownOrigin;
    private final Clock clock;

    VisitorTokens(
            Directory directory,
            Admission admission,
            WidgetDoors widgets,
            Tenants tenants,
            SecretKeys keys,
            Site site,
            Clock clock) {
        this.directory = directory;
        this.admission = admission;
        this.widgets = widgets;
        this.tenants = tenants;
        this.vault = keys.vault("visitor token");
        this.ownOrigin = site.origin();
        this.clock = clock;
    }

    /** Gives anyone whom the policy admits a token for a shared agent, and a member one for any agent of theirs. */
    public Issued issue(Caller caller, String agentId, Request request, @Nullable String origin) {
        check(request);
        Optional<Persona> own =
                mayInvite(caller) ? directory.findOwn(caller.requireSeat().workspaceId(), agentId) : Optional.empty();
        Persona agent = own.or(() -> directory.findShared(agentId)).orElseThrow(() -> {
            if (caller.seat() != null) {
                INVITING.forEach(caller::require);
            }
            return Directory.missing();
        });
        Visit visit = new Visit(agent.workspaceId(), agentId, Surface.SCRIPT, own.isPresent());
        Optional<Claim> earlier = returning(request, visit);
        if (own.isEmpty()) {
            admission.requireEmbeddable(agent, Surface.SCRIPT, origin);
        }
        return seal(visit, subject(request, earlier));
    }

    /** Whoever vouches for a subject can have that subject's memories recalled, which is reading them. */
    public static boolean mayInvite(Caller caller) {
        return INVITING.stream().allMatch(caller::can);
    }

    /**
     * Gives a token for a widget that the public may talk to.
     *
     * @param invited whether the widget's own workspace is asking
     */
    public Issued issueForWidget(
            Persona agent, String widgetId, boolean invited, Request request, @Nullable String origin) {
        check(request);
        Optional<Claim> earlier =
                returning(request, new Visit(agent.workspaceId(), agent.id(), Surface.WIDGET, invited, widgetId, null));
        String framedBy = earlier.map(claim -> claim.visit().framedBy()).orElse(null);
        Visit visit = new Visit(agent.workspaceId(), agent.id(), Surface.WIDGET, invited, widgetId, framedBy);
        admission.requirePolicy(agent, visit, origin);
        return seal(visit, subject(request, earlier));
    }

    /** Gives the token with which a widget's frame is born, once the pages around it, nearest first, were admitted. */
    public Issued issueInFrame(Persona agent, String widgetId, List<String> pages) {
        String framedBy = pages.isEmpty() ? ownOrigin : pages.getFirst();
        return seal(
                new Visit(agent.workspaceId(), agent.id(), Surface.WIDGET, false, widgetId, framedBy), Ids.next("vis"));
    }

    public Caller recognise(String token, String address) {
        Claim claim = open(token)
                .filter(found -> found.endsAt() > clock.instant().getEpochSecond())
                .filter(found -> tenants.isServed(found.visit().workspaceId()))
                .filter(found -> found.visit().widgetId() == null
                        || widgets.originsIfOpen(found.visit(), found.visit().widgetId())
                                .isPresent())
                .orElseThrow(VisitorTokens::ended);
        return Caller.visitor(claim.subject(), claim.visit(), address);
    }

    static Refusal ended() {
        return new Refusal(
                ErrorCode.UNAUTHORIZED,
                "This visitor token has ended or is not ours. Ask for a new one, and send this one along as token.");
    }

    private static String subject(Request request, Optional<Claim> earlier) {
        return Optional.ofNullable(request.subject())
                .or(() -> earlier.map(Claim::subject))
                .orElseGet(() -> Ids.next("vis"));
    }

    private Issued seal(Visit visit, String subject) {
        Claim claim = new Claim(visit, subject, clock.instant().plus(LIFETIME).getEpochSecond());
        return new Issued(vault.sealToken(START, Json.write(claim)), subject, LIFETIME.toSeconds());
    }

    private static void check(Request request) {
        Inputs.check(request);
        Subject.check("subject", request.subject());
    }

    /** Finds the visitor's earlier claim. Only the owner may name a subject, or renew one that they vouched for. */
    private Optional<Claim> returning(Request request, Visit now) {
        if (!now.invited() && request.subject() != null) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "Only the agent's workspace may choose a subject, with a key that has agents:read and agents:write.");
        }
        return Optional.ofNullable(request.token())
                .flatMap(this::open)
                .filter(claim -> claim.visit().agentId().equals(now.agentId())
                        && Objects.equals(claim.visit().widgetId(), now.widgetId())
                        && (now.invited() || !claim.visit().invited()))
                .filter(claim ->
                        claim.endsAt() > clock.instant().minus(RETURN_WITHIN).getEpochSecond());
    }

    private Optional<Claim> open(String token) {
        return vault.openToken(START, token).map(text -> Json.MAPPER.readValue(text, Claim.class));
    }
}
