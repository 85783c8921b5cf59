package dev.maquette.domain.chain;

import dev.maquette.domain.request.Refusal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Component;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.Function;
import org.web3j.abi.datatypes.generated.Uint256;

/** Asks a chain's identity registry about an agent as it is now. It throws {@link ChainFailure} as {@link Nodes} does. */
@Component
public class IdentityRegistry {
    private final Nodes nodes;

    IdentityRegistry(Nodes nodes) {
        this.nodes = nodes;
    }

    /** Reads an agent's id in a request, or refuses it. */
    public static BigInteger agentId(String path, String text) {
        if (!text.matches("[0-9]{1,78}") || new BigInteger(text).bitLength() > 256) {
            throw Refusal.invalid(path, "must be a whole number from 0 to 2^256 - 1, in decimal digits");
        }
        return new BigInteger(text);
    }

    /** Gives none for an agent that was never registered, or was burned. */
    public Optional<String> ownerOf(Chain chain, BigInteger agentId) {
        return call(chain, "ownerOf", agentId).flatMap(Words::address).filter(owner -> !owner.equals(Addresses.ZERO));
    }

    /** Gives none where there is no such agent, and an empty string where it has no URI yet. */
    public Optional<String> uriOf(Chain chain, BigInteger agentId) {
        return call(chain, "tokenURI", agentId).flatMap(Words::text);
    }

    private Optional<String> call(Chain chain, String function, BigInteger agentId) {
        return nodes.call(
                chain,
                chain.registry(),
                FunctionEncoder.encode(new Function(function, List.of(new Uint256(agentId)), List.of())));
    }
}
