package dev.maquette.api.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.discovery.Loopback.Call;
import dev.maquette.api.discovery.Loopback.Reply;
import dev.maquette.api.testing.TestChain;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.chain.Nodes;
import dev.maquette.domain.registry.ChainAgent;
import dev.maquette.domain.registry.FileStatus;
import java.math.BigInteger;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The index follows the chain through changes, reorganisations and restarts. */
class CrawlTest extends CrawlFixture {
    @Test
    void indexesRegistrationsChangesTransfersAndBurns() {
        Stream.of("Kept", "Renamed", "Given", "Burned").forEach(this::register);
        anvil.write(alice, registry, "register");
        indexer.crawl();
        assertThat(indexer.names()).containsExactly("Kept", "Renamed", "Given", "Burned", "Agent #4");

        anvil.write(alice, registry, "setAgentURI", 1, Indexer.named("New name"));
        anvil.write(alice, registry, "transferFrom", alice, bob, 2);
        anvil.write(alice, registry, "burn", 3);
        anvil.write(bob, anvil.deploy("LookAlike"), "pretend", 0, Indexer.named("Forged"), bob);
        indexer.crawl();

        assertThat(indexer.names()).containsExactly("Kept", "New name", "Given", "Agent #4");
        assertThat(indexer.agents()).extracting(ChainAgent::ownerAddress).containsExactly(alice, alice, bob, alice);
        assertThat(indexer.agents().getLast().fileStatus()).isEqualTo(FileStatus.MISSING);
        JsonNode block = anvil.rpc("eth_getBlockByNumber", start + 1, false);
        assertThat(indexer.agents().getFirst().registeredAt().getEpochSecond())
                .isEqualTo(Long.decode(block.get("timestamp").asString()));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void equalsTheChainAfterRandomWritesReorganisationsAndRestarts(long seed) {
        Random random = new Random(seed);
        List<String> forks = new ArrayList<>();
        for (int step = 1; step <= 75; step++) {
            switch (random.nextInt(12)) {
                case 0, 1 -> forks.add(anvil.snapshot());
                case 2 -> reorganise(forks, random);
                case 3 -> anvil.rpc("anvil_mine", 1 + random.nextInt(4), 200);
                case 4, 5 -> crawlUntilKilled(random.nextInt(25), 2 + random.nextInt(20));
                default -> change(random, "Name " + step);
            }
            if (step % 25 == 0) {
                provider.rpc = Call::pass;
                IntStream.range(0, 3).forEach(round -> indexer.crawl());
                assertThat(indexer.agents().stream()
                                .map(it -> it.chainAgentId() + it.ownerAddress() + Indexer.named(it.name())))
                        .as("after step %d", step)
                        .containsExactlyElementsOf(onChain());
            }
        }
        assertThat(onChain()).isNotEmpty();
    }

    @Test
    void undoesADeepReorganisationOfSettledBlocksAndKeepsWhatCameBefore() {
        register("Old");
        String fork = anvil.snapshot();
        anvil.write(alice, registry, "setAgentURI", 0, Indexer.named("Lost name"));
        anvil.write(alice, registry, "burn", 0);
        for (int i = 0; i < 8; i++) {
            register("Lost");
            anvil.rpc("anvil_mine", 10, 600);
        }
        indexer.crawl();
        assertThat(indexer.names()).hasSize(8).containsOnly("Lost");
        anvil.revert(fork);
        register("Won");
        anvil.mine(100);
        List<Long> starts = watchLogs(Call::from);
        indexer.crawl();

        assertThat(indexer.names()).containsExactly("Old", "Won");
        assertThat(starts).containsExactly(start + 2);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7})
    void survivesAReorganisationBetweenAnyTwoRequests(int requests) {
        String fork = anvil.snapshot();
        register("Lost early");
        indexer.crawl();
        register("Lost late");
        register("Lost last");
        anvil.mine(1);
        AtomicInteger left = new AtomicInteger(requests);
        provider.rpc = call -> {
            Reply reply = call.pass();
            if (left.decrementAndGet() == 0) {
                anvil.revert(fork);
                Stream.of("A", "B", "C", "D").forEach(this::register);
            }
            return reply;
        };
        indexer.crawl();
        assertThat(left.get()).isNotPositive();
        assertThat(indexer.names()).allMatch(name -> name.startsWith("Lost"));
        indexer.crawl();

        assertThat(indexer.names()).containsExactly("A", "B", "C", "D");
    }

    @Test
    void believesAShorterChainOnlyOnceItLasts() {
        register("First");
        String fork = anvil.snapshot();
        register("Second");
        indexer.crawl();
        anvil.revert(fork);

        indexer.crawl();
        indexer.crawl();
        assertThat(indexer.names()).containsExactly("First", "Second");
        indexer.crawl();
        assertThat(indexer.names()).containsExactly("First");
    }

    @Test
    void aWorkerThatWasTakenForDeadWritesNothing() {
        String fork = anvil.snapshot();
        register("Lost");
        AtomicBoolean read = new AtomicBoolean();
        provider.rpc = call -> {
            Reply reply = call.pass();
            if (read.getAndSet(call.is(LOGS))) {
                anvil.revert(fork);
                anvil.mine(3);
                try (Indexer successor = Indexer.of(TestChain.URL, registry, start)) {
                    successor.crawl();
                }
            }
            return reply;
        };
        indexer.crawl();

        assertThat(anvil.height()).isEqualTo(start + 3);
        assertThat(indexer.names()).isEmpty();
    }

    @Test
    void startsAfreshForAnotherRegistryOrStartBlock() {
        register("Early");
        register("Late");
        anvil.write(alice, registry, "transferFrom", alice, bob, 0);
        String other = anvil.deploy("Identity");
        anvil.write(bob, other, "register", Indexer.named("Elsewhere"));
        indexer.crawl();

        try (Indexer moved = Indexer.of(TestChain.URL, other, start);
                Indexer later = Indexer.of(TestChain.URL, registry, start + 2)) {
            assertThat(moved.names()).as("before its first crawl").isEmpty();
            moved.crawl();
            assertThat(moved.names()).containsExactly("Elsewhere");
            later.crawl();
            assertThat(later.names()).containsExactly("Late");
        }
    }

    @Test
    void chainsAreCrawledAndFilteredApart() {
        register("Aria");
        provider.rpc = call -> call.is("eth_chainId") ? Reply.result("0x2105") : call.pass();
        restart(
                "RPC_URL_31337",
                TestChain.URL,
                "RPC_URL_8453",
                provider.url(),
                "IDENTITY_REGISTRY_8453",
                registry,
                "START_BLOCK_8453",
                start,
                "RPC_URL_10",
                provider.url(),
                "IDENTITY_REGISTRY_10",
                registry);
        Stream.of("crawl-10", "crawl-8453", "crawl-31337").forEach(indexer::run);

        assertThat(indexer.agents()).extracting(ChainAgent::id).containsExactly("onchain_8453_0", "onchain_31337_0");
        assertThat(indexer.search(null, "testnet"))
                .extracting(ChainAgent::chainName)
                .containsExactly("Anvil");
        assertThat(indexer.search(null, "mainnet"))
                .extracting(ChainAgent::explorerUrl)
                .containsExactly("https://basescan.org/nft/" + registry + "/0");
        assertThat(indexer.search(31_337L, "all"))
                .extracting(ChainAgent::chainName)
                .containsExactly("Anvil");
        assertThat(errorOf(10)).contains("serves chain 8453 instead");
    }

    private void crawlUntilKilled(int requests, int widest) {
        AtomicInteger left = new AtomicInteger(requests);
        provider.rpc = call -> left.getAndDecrement() <= 0
                ? Reply.DROP
                : call.is(LOGS) && call.width() > widest ? Reply.of(413, "Too wide") : call.pass();
        indexer.crawl();
        restart();
    }

    private void reorganise(List<String> forks, Random random) {
        if (!forks.isEmpty()) {
            List<String> undone = forks.subList(random.nextInt(forks.size()), forks.size());
            anvil.revert(undone.getFirst());
            undone.clear();
        }
    }

    private void change(Random random, String name) {
        BigInteger id = BigInteger.valueOf(random.nextInt(8));
        String owner = server.bean(IdentityRegistry.class).ownerOf(chain(), id).orElse(null);
        switch (owner == null ? 0 : random.nextInt(6)) {
            case 0 -> register(name);
            case 1 -> anvil.write(owner, registry, "burn", id);
            case 2, 3 -> anvil.write(owner, registry, "setAgentURI", id, Indexer.named(name));
            default -> anvil.write(owner, registry, "transferFrom", owner, TestChain.newAddress(), id);
        }
    }

    private List<String> onChain() {
        IdentityRegistry asked = server.bean(IdentityRegistry.class);
        String count = server.bean(Nodes.class)
                .call(chain(), registry, TestChain.encode("nextId"))
                .orElseThrow();
        return LongStream.range(0, Long.decode(count))
                .mapToObj(BigInteger::valueOf)
                .flatMap(id ->
                        asked
                                .ownerOf(chain(), id)
                                .map(owner ->
                                        id + owner + asked.uriOf(chain(), id).orElseThrow())
                                .stream())
                .toList();
    }

    private Chain chain() {
        return new Chain(TestChain.ID, "Anvil", true, URI.create(TestChain.URL), null, registry, null, null);
    }
}
