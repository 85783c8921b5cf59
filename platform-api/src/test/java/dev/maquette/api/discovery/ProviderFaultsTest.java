package dev.maquette.api.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.discovery.Loopback.Call;
import dev.maquette.api.discovery.Loopback.Reply;
import dev.maquette.api.testing.TestChain;
import dev.maquette.domain.chain.IdentityEvent;
import dev.maquette.domain.registry.ChainAgent;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ObjectNode;

/** The crawler bears a provider that lags, refuses, floods or is down. */
class ProviderFaultsTest extends CrawlFixture {
    @Test
    void ignoresALookAlikeEvenIfTheProviderDoesNotFilter() {
        register("Real");
        anvil.write(bob, anvil.deploy("LookAlike"), "pretend", 0, Indexer.named("Forged"), bob);
        provider.rpc = call -> {
            if (call.is(LOGS)) {
                ((ObjectNode) call.json().at("/params/0")).remove("address");
            }
            return call.pass();
        };
        indexer.crawl();

        assertThat(indexer.names()).containsExactly("Real");
        assertThat(indexer.agents().getFirst().ownerAddress()).isEqualTo(alice);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 10_000})
    void findsWhatALaggingNodeLeftOut(int range) {
        restart("LOG_RANGE_31337", range);
        register("Missed");
        anvil.mine(5);
        provider.rpc = call -> call.is(LOGS) ? Reply.result(List.of()) : call.pass();
        indexer.crawl();
        assertThat(indexer.names()).isEmpty();
        provider.rpc = Call::pass;
        anvil.write(alice, registry, "transferFrom", alice, bob, 0);
        anvil.rpc("anvil_mine", 2, 400);
        indexer.crawl();

        assertThat(indexer.names()).containsExactly("Missed");
        assertThat(indexer.agents().getFirst().ownerAddress()).isEqualTo(bob);
        List<Long> starts = watchLogs(Call::from);
        restart();
        indexer.crawl();
        assertThat(starts)
                .as("settled blocks are not read again")
                .singleElement()
                .matches(from -> from > start + 6);
    }

    static Stream<Reply> refusals() {
        return Stream.of(
                Reply.error(200, -32_005, "query returned more than 10000 results"),
                Reply.error(400, -32_600, "the block range is too wide for this plan"),
                Reply.of(413, "<html>Too large</html>"),
                Reply.of(429, "Slow down"),
                Reply.of(504, "Timed out"),
                Reply.result(null),
                Reply.DROP);
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void narrowsItsRangeHoweverTheProviderRefuses(Reply refusal) {
        register("First");
        anvil.mine(20);
        register("Last");
        provider.rpc = call -> call.is(LOGS) && call.width() > 6 ? refusal : call.pass();
        IntStream.range(0, 3).forEach(round -> indexer.crawl());

        assertThat(indexer.names()).containsExactly("First", "Last");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBlockThatIsFloodedWithOneKindOfEventLosesOnlyThose(boolean capped) {
        register("Before");
        register("Beside");
        long flooded = anvil.height();
        register("After");
        Reply flood = capped
                ? Reply.error(200, -32_005, "query returned more than 10000 results")
                : Reply.result("x".repeat(17 << 20));
        provider.rpc = call -> call.is(LOGS)
                        && call.from() <= flooded
                        && call.from() + call.width() > flooded
                        && call.json().toString().contains(IdentityEvent.Kind.URI_UPDATED.topic())
                ? flood
                : call.pass();
        indexer.crawl();

        assertThat(indexer.names()).containsExactly("Before", "Beside", "After");
    }

    @Test
    void tellsTheOperatorOfAProviderThatHasDroppedItsOldBlocks() {
        register("Old");
        anvil.mine(3);
        provider.rpc = call -> call.json().at("/params/0").asString("").equals("0x" + Long.toHexString(start + 1))
                ? Reply.result(null)
                : call.pass();

        indexer.crawl();
        assertThat(errorOf(TestChain.ID)).isNull();
        indexer.crawl();
        indexer.crawl();
        assertThat(errorOf(TestChain.ID)).endsWith("does not have block " + (start + 1));
    }

    @Test
    void widensItsRangeAgainUpToTheSetting() {
        restart("LOG_RANGE_31337", 4);
        anvil.mine(70);
        List<Long> widths = new CopyOnWriteArrayList<>();
        provider.rpc =
                call -> call.is(LOGS) && widths.add(call.width()) && widths.size() <= 2 ? Reply.DROP : call.pass();
        indexer.crawl();

        assertThat(widths)
                .startsWith(4L, 2L, 1L)
                .containsSequence(1L, 2L)
                .containsSequence(2L, 4L)
                .allMatch(it -> it <= 4);
    }

    @Test
    void getsOnWithAProviderThatAllowsFewRequestsARound() {
        IntStream.range(0, 6).forEach(i -> register("Agent"));
        for (int round = 0; round < 12; round++) {
            AtomicInteger left = new AtomicInteger(7);
            provider.rpc = call -> left.getAndDecrement() > 0 ? call.pass() : Reply.of(429, "Slow down");
            indexer.crawl();
        }

        assertThat(indexer.names()).hasSize(6);
    }

    @Test
    void theIndexAnswersForOneAgentWhileTheProviderIsDown() {
        register("Indexed");
        indexer.crawl();
        register("New");
        provider.rpc = call -> Reply.DROP;

        assertThat(indexer.discovery()
                        .card(TestChain.ID, BigInteger.ZERO, alice)
                        .name())
                .isEqualTo("Indexed");
        assertThatThrownBy(() -> indexer.discovery().card(TestChain.ID, BigInteger.ONE, alice))
                .hasMessageContaining("its RPC provider failed");
        assertThat(indexer.agents()).extracting(ChainAgent::upToDate).containsExactly(true);
        indexer.crawl();
        assertThat(indexer.agents()).extracting(ChainAgent::upToDate).containsExactly(false);
        assertThat(indexer.discovery()
                        .card(TestChain.ID, BigInteger.ZERO, alice)
                        .upToDate())
                .isFalse();
    }
}
