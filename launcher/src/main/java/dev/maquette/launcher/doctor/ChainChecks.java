package dev.maquette.launcher.doctor;

import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.IdentityEvent;
import dev.maquette.domain.chain.Nodes;
import dev.maquette.domain.settings.Settings;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** Asks each configured chain's provider what the roles will ask it, through the same client. */
final class ChainChecks {
    private static final long LONG_CHAIN = 1_000_000;

    private ChainChecks() {}

    static List<Finding> run(Settings settings) {
        List<Chain> chains = new Chains(settings).all();
        if (chains.isEmpty()) {
            return List.of(Finding.skipped("chains", "No MAQUETTE_RPC_URL_<chainId> is set."));
        }
        try (AnnotationConfigApplicationContext adapters = new AnnotationConfigApplicationContext()) {
            adapters.registerBean(Settings.class, () -> settings);
            adapters.scan("dev.maquette.integrations.fetch", "dev.maquette.integrations.chain");
            adapters.refresh();
            Nodes nodes = adapters.getBean(Nodes.class);
            return chains.stream()
                    .map(chain -> CompletableFuture.supplyAsync(
                            () -> check(chain, nodes, settings), Thread::startVirtualThread))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
        }
    }

    private static Finding check(Chain chain, Nodes nodes, Settings settings) {
        String check = "chain." + chain.id();
        return Finding.trying(
                check, "Check MAQUETTE_RPC_URL_" + chain.id() + ", and that this machine can reach it.", () -> {
                    long head = nodes.head(chain).number();
                    for (String kind : List.of("IDENTITY", "REPUTATION", "VALIDATION")) {
                        String setting = kind + "_REGISTRY_" + chain.id();
                        String address = Chains.address(settings, setting);
                        if (address != null && !nodes.hasCode(chain, address)) {
                            return Finding.failed(
                                    check,
                                    chain.name() + " has no contract at " + address + ".",
                                    "Correct MAQUETTE_" + setting + ".");
                        }
                    }
                    String seen = chain.name() + " is at block " + head;
                    if (chain.identityRegistry() == null) {
                        return Finding.ok(
                                check, seen + ". With no identity registry, it serves only wallets and names.");
                    }
                    nodes.logs(chain, chain.registry(), List.of(IdentityEvent.Kind.REGISTERED.topic()), head, head);
                    long start = settings.integer("START_BLOCK_" + chain.id(), 0, 0, Integer.MAX_VALUE);
                    if (start > head || (start == 0 && head > LONG_CHAIN)) {
                        return Finding.warning(
                                check,
                                seen + ", and the crawl starts at block " + start + ".",
                                "Set MAQUETTE_START_BLOCK_" + chain.id()
                                        + " to the block in which the registry was made.");
                    }
                    return Finding.ok(check, seen + ", has the registries, and gives their events.");
                });
    }
}
