package dev.maquette.api.discovery;

import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.job.Chore;
import dev.maquette.domain.registry.ChainAgent;
import dev.maquette.domain.registry.ChainAgentQuery;
import dev.maquette.domain.registry.Discovery;
import dev.maquette.domain.registry.Indexing;
import dev.maquette.domain.request.Json;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.context.ConfigurableApplicationContext;

/** A worker's crawl and an API's reads under settings of the test's own. Nothing happens but what the test runs. */
final class Indexer implements AutoCloseable {
    private final ConfigurableApplicationContext context;

    /** Settings are given in pairs, without their prefix. */
    Indexer(Object... settings) {
        Map<String, String> all = new HashMap<>();
        for (int i = 0; i < settings.length; i += 2) {
            all.put("MAQUETTE_" + settings[i], settings[i + 1].toString());
        }
        context = TestServer.get().variant(all, Chains.class, Indexing.class, Discovery.class);
    }

    static Indexer of(String rpcUrl, String registry, long startBlock, Object... more) {
        Object[] basics = {"RPC_URL_31337", rpcUrl, "IDENTITY_REGISTRY_31337", registry, "START_BLOCK_31337", startBlock
        };
        return new Indexer(Stream.of(basics, more).flatMap(Arrays::stream).toArray());
    }

    static String named(String name) {
        return "data:application/json," + Json.write(Map.of("name", name));
    }

    List<Chore> chores() {
        return context.getBean(Indexing.class).chores();
    }

    /** Runs rounds of a chore until it asks for a pause. */
    void run(String name) {
        Chore chore = chores().stream()
                .filter(it -> it.name().equals(name))
                .findFirst()
                .orElseThrow();
        Duration pause;
        do {
            pause = chore.round().get();
        } while (pause.isZero());
    }

    void crawl() {
        run("crawl-31337");
    }

    void readFiles() {
        run("registration-files");
    }

    Discovery discovery() {
        return context.getBean(Discovery.class);
    }

    /** Gives the index, oldest first. */
    List<ChainAgent> agents() {
        return search(null, "all");
    }

    List<ChainAgent> search(Long chain, String net) {
        return discovery()
                .search(new ChainAgentQuery("", false, chain, net, "oldest", null, 100), "test")
                .agents();
    }

    List<String> names() {
        return agents().stream().map(ChainAgent::name).toList();
    }

    @Override
    public void close() {
        context.close();
    }
}
