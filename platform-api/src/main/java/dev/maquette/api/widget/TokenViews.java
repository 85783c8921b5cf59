package dev.maquette.api.widget;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.Admission;
import dev.maquette.domain.chain.ChainFailure;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.identity.Resolver;
import dev.maquette.domain.registry.ChainAgent;
import dev.maquette.domain.registry.Discovery;
import java.math.BigInteger;
import java.util.List;
import org.springframework.stereotype.Component;

/** Finds what an address under {@code /a} stands for, as a stranger sees it whoever asks. */
@Component
class TokenViews {
    private final Chains chains;
    private final Discovery discovery;
    private final Resolver resolver;
    private final Admission admission;

    TokenViews(Chains chains, Discovery discovery, Resolver resolver, Admission admission) {
        this.chains = chains;
        this.discovery = discovery;
        this.resolver = resolver;
        this.admission = admission;
    }

    TokenView find(Caller asker, String chain, String id) {
        long chainId = Chains.id("chain", chain);
        BigInteger token = IdentityRegistry.agentId("id", id);
        try {
            ChainAgent card = discovery.card(chainId, token, asker.address());
            return new TokenView(
                    card,
                    resolver.hosted(chains.withRegistry(chainId), token)
                            .map(agent -> new TokenView.Hosted(agent, admission.policyOfShared(agent.id()))));
        } catch (ChainFailure failure) {
            throw failure.refusal();
        }
    }

    /** Holds an agent that is hosted here to its embed policy. One that is not has none. */
    void requireFrame(TokenView view, List<String> pages) {
        view.hosted().ifPresent(hosted -> admission.requireFrame(hosted.policy(), pages));
    }
}
