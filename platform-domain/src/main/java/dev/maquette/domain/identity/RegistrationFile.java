package dev.maquette.domain.identity;

import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.settings.Site;
import java.util.Collection;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes ERC-8004 registration files. The same agent gives the same bytes, and so the same URI. */
final class RegistrationFile {
    private static final String TYPE = "https://eips.ethereum.org/EIPS/eip-8004#registration-v1";
    private static final String MCP_REVISION = "2025-11-25";

    private RegistrationFile() {}

    /** Gives a file that names no token yet. */
    static ObjectNode of(Site site, Chain chain, Persona agent, @Nullable String picture, @Nullable String model) {
        ObjectNode file = Json.object()
                .put("type", TYPE)
                .put("name", agent.name())
                .put("description", agent.description())
                .put("image", picture == null ? site.url("/static/icon.svg") : picture);
        ArrayNode services = file.putArray("services");
        // With the agent's id in it, no other agent can have this file.
        service(services, "web", site.url("/a/" + agent.id()));
        service(services, "MCP", site.url("/api/mcp")).put("version", MCP_REVISION);
        if (model != null) {
            // Other platforms for 3D agents look in one of these two places.
            service(services, "avatar", model).put("version", "gltf-2.0");
            file.putObject("body").put("uri", model).put("format", "gltf-binary");
        }
        file.put("x402Support", false).put("active", true).putArray("registrations");
        ArrayNode trust = file.putArray("supportedTrust");
        if (chain.reputationRegistry() != null) {
            trust.add("reputation");
        }
        return file;
    }

    /** Gives a copy of a file with these tokens as its registrations. */
    static ObjectNode naming(ObjectNode file, Collection<Claim.Token> tokens) {
        ObjectNode copy = file.deepCopy();
        ArrayNode list = copy.putArray("registrations");
        tokens.stream()
                .distinct()
                .sorted(Comparator.comparingLong(Claim.Token::chainId))
                .forEach(token ->
                        list.addObject().put("agentId", token.id()).put("agentRegistry", token.agentRegistry()));
        return copy;
    }

    private static ObjectNode service(ArrayNode services, String name, String endpoint) {
        return services.addObject().put("name", name).put("endpoint", endpoint);
    }
}
