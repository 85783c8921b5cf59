package dev.maquette.integrations.chain;

import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.Nodes;
import dev.maquette.domain.fetch.Fetcher;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Keeps a node for each chain, made at its first use so that web3j costs nothing at start-up. */
@Component
class RpcNodes implements Nodes {
    private final Map<Chain, RpcNode> nodes = new ConcurrentHashMap<>();
    private final Fetcher fetcher;

    RpcNodes(Fetcher fetcher) {
        this.fetcher = fetcher;
    }

    @Override
    public Block head(Chain chain) {
        return of(chain).head();
    }

    @Override
    public Optional<Block> block(Chain chain, long number) {
        return of(chain).block(number);
    }

    @Override
    public List<Log> logs(Chain chain, String contract, List<String> topics, long fromBlock, long toBlock) {
        return of(chain).logs(contract, topics, fromBlock, toBlock);
    }

    @Override
    public Optional<Receipt> receipt(Chain chain, String transactionHash) {
        return of(chain).receipt(transactionHash);
    }

    @Override
    public Optional<String> call(Chain chain, @Nullable String contract, String data) {
        return of(chain).call(contract, data);
    }

    @Override
    public boolean hasCode(Chain chain, String address) {
        return of(chain).hasCode(address);
    }

    private RpcNode of(Chain chain) {
        RpcNode node = nodes.computeIfAbsent(chain, key -> new RpcNode(key, fetcher));
        node.identify();
        return node;
    }
}
