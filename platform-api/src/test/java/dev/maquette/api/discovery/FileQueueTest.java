package dev.maquette.api.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.discovery.Loopback.Reply;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.registry.ChainAgent;
import dev.maquette.domain.registry.FileStatus;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Registration files on a stranger's site. */
class FileQueueTest {
    private final TestChain anvil = TestChain.get();
    private final String registry = anvil.deploy("Identity");
    private final String owner = TestChain.newAddress();
    private final Loopback site = new Loopback();
    private final Indexer indexer = Indexer.of(TestChain.URL, registry, anvil.height());

    @AfterEach
    void end() {
        indexer.close();
        site.close();
    }

    @Test
    void saysWhyAFileCannotBeRead() {
        register(site.put("/a/good.json", "{\"name\": \"Good\", \"body\": {\"uri\": \"./aria.glb\"}}"));
        register(site.url() + "/gone.json");
        register(site.put("/huge.json", "{\"name\": \"" + "x".repeat(300_000) + "\"}"));
        register(site.put("/page.json", "<html>"));
        register(site.put("/private.json", "{}").replace("127.0.0.1", "localhost"));
        register("ipfs://bafkrei" + "a".repeat(52));
        assertThat(indexer.agents())
                .extracting(ChainAgent::fileStatus)
                .hasSize(6)
                .containsOnly(FileStatus.PENDING);
        assertThat(site.paths).as("the crawl itself fetches nothing").isEmpty();
        indexer.readFiles();

        List<ChainAgent> agents = indexer.agents();
        assertThat(agents.getFirst().modelUri()).isEqualTo(site.url() + "/a/aria.glb");
        assertThat(agents.subList(1, 6)).extracting(ChainAgent::fileStatus).containsOnly(FileStatus.UNREADABLE);
        assertThat(agents.get(1).fileError()).contains("HTTP status 404");
        assertThat(agents.get(2).fileError()).contains("more than 262144 bytes");
        assertThat(agents.get(3).fileError()).contains("not JSON");
        assertThat(agents.get(5).fileError()).contains("not set up to read");
        assertThat(site.paths).hasSize(4).doesNotContain("/private.json");
    }

    @Test
    void retriesWithGrowingPausesRefreshesAndForgivesAShortOutage() {
        register(site.url() + "/file.json");
        assertThat(fetchesAfter(Duration.ZERO)).isEqualTo(1);
        assertThat(fetchesAfter(Duration.ofSeconds(11))).isEqualTo(1);
        assertThat(fetchesAfter(Duration.ofSeconds(11))).isZero();
        site.put("/file.json", "{\"name\": \"Back\"}");
        assertThat(fetchesAfter(Duration.ofMinutes(1))).isEqualTo(1);
        assertThat(indexer.names()).containsExactly("Back");

        site.put("/file.json", "{\"name\": \"Edited\"}");
        assertThat(fetchesAfter(Duration.ofMinutes(6))).isZero();
        indexer.discovery().card(TestChain.ID, BigInteger.ZERO, owner);
        assertThat(fetchesAfter(Duration.ZERO)).as("once somebody has looked").isEqualTo(1);

        site.put("/file.json", () -> Reply.DROP);
        for (Duration pause : Stream.of("PT25H", "PT11S", "PT2M", "PT11M")
                .map(Duration::parse)
                .toList()) {
            assertThat(fetchesAfter(pause)).isEqualTo(1);
            assertThat(indexer.names()).containsExactly("Edited");
        }
        assertThat(fetchesAfter(Duration.ofMinutes(61))).isEqualTo(1);
        assertThat(indexer.names()).containsExactly("Agent #0");
    }

    @Test
    void aSlowHostHoldsUpNeitherTheCrawlNorOtherHostsAndItsLateAnswerIsDropped() {
        CompletableFuture<Reply> answer = new CompletableFuture<>();
        String slow = site.put("/slow.json", answer::join);
        IntStream.range(0, 6).forEach(i -> anvil.write(owner, registry, "register", slow));
        try (Loopback other = new Loopback()) {
            register(other.put("/quick.json", () -> {
                anvil.write(owner, registry, "setAgentURI", 0, Indexer.named("Moved"));
                indexer.crawl();
                int waiting = site.paths.size();
                answer.complete(Reply.of(200, "{\"name\": \"Slow\"}"));
                return Reply.of(200, "{\"name\": \"" + (waiting <= 4 ? "Quick" : "Crowded") + "\"}");
            }));
            indexer.readFiles();
        }

        assertThat(indexer.names()).containsExactly("Moved", "Slow", "Slow", "Slow", "Slow", "Slow", "Quick");
    }

    private void register(String uri) {
        anvil.write(owner, registry, "register", uri);
        indexer.crawl();
    }

    private int fetchesAfter(Duration pause) {
        TestServer.CLOCK.advance(pause);
        site.paths.clear();
        indexer.readFiles();
        return site.paths.size();
    }
}
