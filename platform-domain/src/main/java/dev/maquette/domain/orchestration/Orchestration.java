package dev.maquette.domain.orchestration;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.fetch.Dialer;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.webhook.Signatures;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Service;

/** Makes links to agents' orchestration servers, whose handshakes are signed as Standard Webhooks are. */
@Service
public class Orchestration {

    private static final int MOST_BYTES = 256 << 10;
    private static final int USUAL_PATIENCE = 20;

    /** What a server needs to know that a connection is ours. */
    @Schema(name = "OrchestrationSecret", description = "What an orchestration server checks our handshake with.")
    public record Secret(
            @Schema(
                    description = "A Standard Webhooks secret. The signed payload is the agent's id.",
                    example = "whsec_c2VjcmV0")
            String secret) {}

    private final Dialer dialer;
    private final Directory directory;
    private final SecretKeys keys;
    private final Clock clock;

    Orchestration(Dialer dialer, Directory directory, SecretKeys keys, Clock clock) {
        this.dialer = dialer;
        this.directory = directory;
        this.keys = keys;
        this.clock = clock;
    }

    public Secret secret(Caller caller, String agentId) {
        return new Secret(secret(directory.own(caller.require(Scope.AGENTS_WRITE), agentId)));
    }

    /** Gives a link that is not connected yet, for an agent that names a server. */
    public Link link(Persona agent, boolean forVisitor, Mouthpiece mouthpiece) {
        String url = agent.manifest().orchestrationUrl().orElseThrow();
        int patience = agent.manifest()
                .numberAt("/brain/orchestration/timeoutSeconds")
                .map(Double::intValue)
                .orElse(USUAL_PATIENCE);
        return new Link(
                receiver -> dialer.dial(url, headers(agent, url), MOST_BYTES, receiver),
                mouthpiece,
                Duration.ofSeconds(patience),
                forVisitor);
    }

    private Map<String, String> headers(Persona agent, String url) {
        Map<String, String> headers =
                new HashMap<>(Signatures.post(url, Ids.next("msg"), clock.instant(), agent.id(), List.of(secret(agent)))
                        .headers());
        headers.put("maquette-agent", agent.id());
        headers.put("User-Agent", "Maquette");
        return headers;
    }

    /** It is derived and not stored, so a manifest or an export never holds it. */
    private String secret(Persona agent) {
        int version = agent.manifest()
                .numberAt("/brain/orchestration/secretVersion")
                .map(Double::intValue)
                .orElse(1);
        return "whsec_"
                + Base64.getEncoder().encodeToString(keys.derive("orchestration\n" + agent.id() + "\n" + version));
    }
}
