package dev.maquette.api.discovery;

import dev.maquette.api.discovery.Loopback.Call;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;

/** The crawler against anvil, with a registry for each test, through a provider that the test can spoil. */
abstract class CrawlFixture {
    static final String LOGS = "eth_getLogs";

    final TestServer server = TestServer.get();
    final TestChain anvil = TestChain.get();
    final String before = anvil.snapshot();
    final String registry = anvil.deploy("Identity");
    final long start = anvil.height();
    final String alice = TestChain.newAddress();
    final String bob = TestChain.newAddress();
    final Loopback provider = new Loopback();
    Indexer indexer = Indexer.of(provider.url(), registry, start);

    @AfterEach
    void end() {
        indexer.close();
        provider.close();
        anvil.revert(before);
        // The next test's registry gets the same address and block, and would take this index for its own.
        server.owner().sql("delete from chain_cursor").update();
    }

    String errorOf(long chainId) {
        return server.owner()
                .sql("select error from chain_cursor where chain_id = ?")
                .param(chainId)
                .query(String.class)
                .optional()
                .orElse(null);
    }

    void register(String name) {
        anvil.write(alice, registry, "register", Indexer.named(name));
    }

    void restart(Object... settings) {
        indexer.close();
        indexer = Indexer.of(provider.url(), registry, start, settings);
    }

    List<Long> watchLogs(Function<Call, Long> aspect) {
        List<Long> seen = new CopyOnWriteArrayList<>();
        provider.rpc = call -> {
            if (call.is(LOGS)) {
                seen.add(aspect.apply(call));
            }
            return call.pass();
        };
        return seen;
    }
}
