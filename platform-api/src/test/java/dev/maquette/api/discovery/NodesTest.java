package dev.maquette.api.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.IdentityEvent;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.chain.Nodes;
import java.math.BigInteger;
import java.util.List;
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
}
