package dev.maquette.domain.live;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.secret.Vault;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Tokens for a socket's URL, where a browser can put no header. One is sealed, not stored: it names the credential that
 * made it, and is worth nothing once that has ended.
 */
@Service
public class LiveTokens {
    public static final String START = "lt_";

    private static final int USUAL_SECONDS = 300;
    private static final int LONGEST_TO_ACT = 3600;
    /** An overlay's URL is pasted once, and must still connect months later. */
    private static final int LONGEST_TO_WATCH = 365 * 86_400;

    /** What a token is asked for with. */
    @Schema(name = "LiveTokenRequest", description = "What the token opens, and for how long.")
    public record Request(
            @Schema(
                    description = "The sockets that it opens; unless given, all that you may open yourself.",
                    example = "[\"viewer\"]")
            @Size(min = 1, max = 3)
            @Nullable
            List<@NotNull LiveSocket> sockets,

            @Schema(
                    description = "Seconds: 300 unless given, and at most an hour, or a year for `viewer` alone.",
                    example = "300")
            @Nullable
            Integer expiresIn) {
        public static final Request USUAL = new Request(null, null);
    }

    /** A token. */
    @Schema(name = "LiveToken", description = "A token for one agent's sockets.")
    public record Issued(
            @Schema(description = "Add it to a socket's URL as `?token=`.", example = "lt_Zk3v9QxT1bLw")
            String token,

            @Schema(description = "The sockets that it opens.", example = "[\"viewer\"]")
            List<LiveSocket> sockets,

            @Schema(description = "Seconds for which it opens sockets. Those that are open stay so.", example = "300")
            int expiresIn,

            @Schema(description = "When that time ends.") Instant expiresAt) {}

    private record Claim(String agentId, List<LiveSocket> sockets, Pass maker, long endsAt) {}

    private final Directory directory;
    private final Passes passes;
    private final Vault vault;
    private final Clock clock;

    LiveTokens(Directory directory, Passes passes, SecretKeys keys, Clock clock) {
        this.directory = directory;
        this.passes = passes;
        this.vault = keys.vault("live token");
        this.clock = clock;
    }

    public Issued issue(Caller caller, String agentId, Request request) {
        String workspaceId = caller.require(caller.can(Scope.AGENTS_WRITE) ? Scope.AGENTS_WRITE : Scope.AGENTS_READ);
        Inputs.check(request);
        directory.own(workspaceId, agentId);
        List<LiveSocket> asked = request.sockets();
        List<LiveSocket> sockets = Stream.of(LiveSocket.values())
                .filter(socket -> asked == null ? caller.can(socket.scope()) : asked.contains(socket))
                .toList();
        sockets.forEach(socket -> caller.require(socket.scope()));
        int seconds = Objects.requireNonNullElse(request.expiresIn(), USUAL_SECONDS);
        if (seconds < 1 || seconds > (sockets.equals(List.of(LiveSocket.VIEWER)) ? LONGEST_TO_WATCH : LONGEST_TO_ACT)) {
            throw Refusal.invalid(
                    "expires_in",
                    "must be from 1 to " + LONGEST_TO_ACT + ", or to " + LONGEST_TO_WATCH
                            + " with sockets: [\"viewer\"]");
        }
        Set<Scope> scopes = Stream.of(Scope.AGENTS_READ, Scope.AGENTS_WRITE)
                .filter(caller::can)
                .collect(Collectors.toSet());
        Pass maker = new Pass(caller.kind(), caller.subject(), caller.credentialId(), workspaceId, scopes, null, null);
        Instant end = clock.instant().plusSeconds(seconds);
        String token = vault.sealToken(START, Json.write(new Claim(agentId, sockets, maker, end.toEpochMilli())));
        return new Issued(token, sockets, seconds, end);
    }

    /** Gives a token's maker, if it opens this socket of this agent. */
    public Caller recognise(String token, String agentId, LiveSocket socket, String address) {
        Claim claim = open(token)
                .filter(found -> found.endsAt() > clock.millis())
                .orElseThrow(() -> new Refusal(
                        ErrorCode.UNAUTHORIZED,
                        "This live token has ended or is not ours. Get one from POST /api/agents/{id}/live-tokens."));
        if (!claim.agentId().equals(agentId)) {
            throw new Refusal(ErrorCode.FORBIDDEN, "This live token is for another agent.");
        }
        if (!claim.sockets().contains(socket)) {
            throw new Refusal(ErrorCode.FORBIDDEN, "This live token opens only " + claim.sockets() + ".");
        }
        return passes.member(claim.maker(), address);
    }

    private Optional<Claim> open(String token) {
        return vault.openToken(START, token).map(text -> Json.MAPPER.readValue(text, Claim.class));
    }
}
