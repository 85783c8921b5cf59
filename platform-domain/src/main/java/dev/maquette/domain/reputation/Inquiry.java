package dev.maquette.domain.reputation;

import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.ChainFailure;
import dev.maquette.domain.chain.Nodes;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.Address;
import org.web3j.abi.datatypes.DynamicArray;
import org.web3j.abi.datatypes.Function;
import org.web3j.abi.datatypes.Type;

/** The calls to one registry that one summary may make: so many, and for so long. */
final class Inquiry {
    private static final Logger LOG = LoggerFactory.getLogger(Inquiry.class);
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final int MOST_TAG_CHARACTERS = 100;

    private final Nodes nodes;
    private final Chain chain;
    private final String contract;
    private final long deadline = System.nanoTime() + PATIENCE.toNanos();
    private int callsLeft;

    Inquiry(Nodes nodes, Chain chain, String contract, int mostCalls) {
        this.nodes = nodes;
        this.chain = chain;
        this.contract = contract;
        callsLeft = mostCalls;
    }

    boolean isSpent() {
        return callsLeft <= 0 || System.nanoTime() - deadline > 0;
    }

    /** Gives what {@code read} makes of a call's results, or none for any failure: a long answer is refused in many ways. */
    <T> Optional<T> ask(String name, List<Type<?>> arguments, Reading<T> read) {
        if (isSpent()) {
            return Optional.empty();
        }
        callsLeft--;
        String call = FunctionEncoder.encode(new Function(name, List.copyOf(arguments), List.of()));
        try {
            return nodes.call(chain, contract, call).map(data -> read.from(new Results(data)));
        } catch (ChainFailure e) {
            LOG.debug("{} failed: {}", name, e.getMessage());
            callsLeft = e.isThrottled() ? 0 : callsLeft;
        } catch (IndexOutOfBoundsException | ArithmeticException e) {
            LOG.debug("{} on {} does not answer {} as ERC-8004 says", contract, chain, name);
        }
        return Optional.empty();
    }

    static DynamicArray<Address> addresses(List<String> addresses) {
        return new DynamicArray<>(
                Address.class, addresses.stream().map(Address::new).toList());
    }

    /** A tag can be as long as its writer cares to pay for. */
    static String shortened(String tag) {
        return tag.codePoints()
                .limit(MOST_TAG_CHARACTERS)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    /** Makes something of a call's results. */
    interface Reading<T> {
        T from(Results results);
    }
}
