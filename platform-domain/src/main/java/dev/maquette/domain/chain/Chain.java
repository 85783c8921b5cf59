package dev.maquette.domain.chain;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * A chain that the operator has configured. With no identity registry, it serves only contract wallets and ENS.
 *
 * @param rpcUrl often holds the provider's key, so it is never shown or logged
 * @param explorerUrl with no slash at its end
 */
public record Chain(
        long id,
        String name,
        boolean testnet,
        URI rpcUrl,
        @Nullable String explorerUrl,
        @Nullable String identityRegistry,
        @Nullable String reputationRegistry,
        @Nullable String validationRegistry) {
    /** Gives the identity registry of a chain that came from {@link Chains#withRegistry}. */
    public String registry() {
        if (identityRegistry == null) {
            throw new IllegalStateException(this + " has no identity registry");
        }
        return identityRegistry;
    }

    /** Gives the name by which ERC-8004 knows the identity registry on every chain. */
    public String agentRegistry() {
        return "eip155:" + id + ":" + registry();
    }

    @Override
    public String toString() {
        return "chain " + id;
    }
}
