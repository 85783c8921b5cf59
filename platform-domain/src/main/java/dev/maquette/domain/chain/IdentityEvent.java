package dev.maquette.domain.chain;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.web3j.abi.EventEncoder;

/**
 * What an identity registry said about an agent.
 *
 * @param owner null where the event names none; {@link Addresses#ZERO} after a burn
 * @param uri null where the event names none
 */
public record IdentityEvent(
        Kind kind,
        BigInteger agentId,
        @Nullable String owner,
        @Nullable String uri,
        Nodes.Log log) {

    /** The events that change who owns an agent, or where its registration file is. */
    public enum Kind {
        REGISTERED("Registered(uint256,string,address)", 3),
        URI_UPDATED("URIUpdated(uint256,string,address)", 3),
        TRANSFER("Transfer(address,address,uint256)", 4);

        private final String topic;
        private final int topics;

        Kind(String signature, int topics) {
            topic = EventEncoder.buildEventSignature(signature);
            this.topics = topics;
        }

        public String topic() {
            return topic;
        }
    }

    /** Tells whether this is the transfer from nobody with which an agent begins. */
    public boolean isMint() {
        return kind == Kind.TRANSFER && Words.number(log.topics().get(1)).signum() == 0;
    }

    /** Reads a log. It gives none for any other event, and for a look-alike from another contract than the registry. */
    public static Optional<IdentityEvent> of(Chain chain, Nodes.Log log) {
        List<String> topics = log.topics();
        for (Kind kind : Kind.values()) {
            if (log.contract().equals(chain.registry())
                    && topics.size() == kind.topics
                    && topics.getFirst().equals(kind.topic)) {
                BigInteger id = Words.number(topics.get(kind == Kind.TRANSFER ? 3 : 1));
                String owner = kind == Kind.URI_UPDATED
                        ? null
                        : Words.address(topics.get(2)).orElseThrow();
                return kind == Kind.TRANSFER
                        ? Optional.of(new IdentityEvent(kind, id, owner, null, log))
                        : Words.text(log.data()).map(uri -> new IdentityEvent(kind, id, owner, uri, log));
            }
        }
        return Optional.empty();
    }
}
