package dev.maquette.api.discovery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.discovery.Loopback.Reply;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.ChainFailure;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.IdentityEvent;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.chain.Nodes;
import java.math.BigInteger;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NodesTest {
    private final TestServer server = TestServer.get();
    private final TestChain anvil = TestChain.get();
    private final Nodes nodes = server.bean(Nodes.class);
    private final Chain chain = server.bean(Chains.class).withRegistry(TestChain.ID);
    private final String owner = TestChain.newAddress();

    @Test
    void readsBlocksReceiptsEventsAndCalls() {
        String hash = anvil.send(owner, TestChain.IDENTITY, TestChain.encode("register", "ipfs://é"));

        Nodes.Receipt receipt = nodes.receipt(chain, hash).orElseThrow();
        Nodes.Block head = nodes.head(chain);
        List<Nodes.Log> logs = nodes.logs(
                chain,
                TestChain.IDENTITY,
                List.of(IdentityEvent.Kind.REGISTERED.topic()),
                head.number(),
                head.number());
        IdentityEvent event = IdentityEvent.of(chain, logs.getFirst()).orElseThrow();

        assertThat(receipt.succeeded()).isTrue();
        assertThat(receipt.from()).isEqualTo(owner);
        assertThat(receipt.blockHash()).isEqualTo(head.hash());
        assertThat(receipt.logs()).hasSize(3).endsWith(event.log());
        assertThat(List.of(event.owner(), event.uri())).containsExactly(owner, "ipfs://é");
        assertThat(nodes.block(chain, head.number() - 1).orElseThrow().hash()).isEqualTo(head.parentHash());
        assertThat(server.bean(IdentityRegistry.class).ownerOf(chain, event.agentId()))
                .contains(owner);
        assertThat(server.bean(IdentityRegistry.class).uriOf(chain, event.agentId()))
                .contains("ipfs://é");
        assertThat(nodes.hasCode(chain, TestChain.IDENTITY)).isTrue();
    }

    @Test
    void tellsWhatIsAbsentOrRevertsFromAFailure() {
        String burn = TestChain.encode("burn", BigInteger.TWO.pow(200));

        assertThat(nodes.block(chain, anvil.height() + 1)).isEmpty();
        assertThat(nodes.receipt(chain, "0x" + "1".repeat(64))).isEmpty();
        assertThat(nodes.call(chain, TestChain.IDENTITY, burn)).isEmpty();
        assertThat(nodes.call(chain, null, "0xfe")).as("an invalid opcode").isEmpty();
        assertThat(nodes.call(chain, owner, burn)).contains("0x");
        assertThat(nodes.hasCode(chain, owner)).isFalse();
        assertThat(nodes.receipt(chain, anvil.send(owner, TestChain.IDENTITY, burn))
                        .orElseThrow()
                        .succeeded())
                .isFalse();
    }

    @Test
    void signsInWithTheUrlsLoginAndKeepsEveryPartOfTheUrlOutOfErrors() {
        try (Loopback provider = new Loopback()) {
            Chain keyed = behind(provider.url().replace("//", "//me:pass%40word@") + "/v2/path-key?token=query-key");
            assertThat(nodes.head(keyed).number()).isEqualTo(anvil.height());
            assertThat(provider.authorization).isEqualTo("Basic bWU6cGFzc0B3b3Jk");

            provider.rpc = call -> Reply.error(401, -32_000, "No such keys: path-key, query-key, pass@word");
            assertThatThrownBy(() -> nodes.head(keyed))
                    .isInstanceOf(ChainFailure.class)
                    .hasMessageEndingWith("No such keys: ***, ***, ***");
        }
    }

    @Test
    void aMalformedAnswerIsTheProvidersFailure() {
        try (Loopback provider = new Loopback()) {
            Chain spoiled = behind(provider.url());
            nodes.head(spoiled);
            for (Reply reply : List.of(
                    Reply.of(200, "<html>"),
                    Reply.of(200, ""),
                    Reply.of(200, "null"),
                    Reply.of(200, "[]"),
                    Reply.of(200, "{\"error\": \"no\"}"),
                    Reply.result("0xzz"),
                    Reply.result(Map.of("number", "0x1", "blockHash", "0x1")),
                    Reply.result(List.of(7)),
                    Reply.result(List.of(Map.of())),
                    Reply.error(200, -32_000, "header not found"),
                    Reply.of(302, "Moved"))) {
                provider.rpc = call -> reply;
                for (Runnable use : List.<Runnable>of(
                        () -> nodes.head(spoiled),
                        () -> nodes.logs(spoiled, owner, List.of(), 0, 1),
                        () -> nodes.receipt(spoiled, "0x1"),
                        () -> nodes.call(spoiled, owner, "0x"))) {
                    assertThatThrownBy(use::run, new String(reply.body(), UTF_8))
                            .isInstanceOf(ChainFailure.class);
                }
            }
        }
    }

    private static Chain behind(String url) {
        return new Chain(TestChain.ID, "Anvil", true, URI.create(url), null, null, null, null);
    }
}
