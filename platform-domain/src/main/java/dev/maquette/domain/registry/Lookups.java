package dev.maquette.domain.registry;

import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.ChainFailure;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.request.Refusal;
import java.math.BigInteger;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Finds one agent as the chain has it now, so that a change shows before the crawler has come by. The index stands in
 * when the provider fails or a budget is spent.
 */
@Component
class Lookups {
    private static final Budget OF_AN_ASKER = Budget.perMinute("look-ups of on-chain agents", 120);
    private static final Budget OF_INDEXED = Budget.perMinute("checks of this chain's indexed agents", 120);
    private static final Budget OF_OTHERS = Budget.perMinute("look-ups on this chain", 600);

    private final IndexReads index;
    private final IdentityRegistry registry;
    private final RemoteFiles files;
    private final RateLimits limits;
    private final TakeDowns takeDowns;

    Lookups(IndexReads index, IdentityRegistry registry, RemoteFiles files, RateLimits limits, TakeDowns takeDowns) {
        this.index = index;
        this.registry = registry;
        this.files = files;
        this.limits = limits;
        this.takeDowns = takeDowns;
    }

    /** Gives the index's entry where it is {@code enough}, and otherwise asks the chain. */
    Entry find(Chain chain, BigInteger agentId, String asker, Predicate<Entry> enough) {
        takeDowns.requireShown(chain, agentId);
        Entry indexed = index.find(chain, agentId).orElse(null);
        if (indexed != null && enough.test(indexed)) {
            return indexed;
        }
        Optional<Entry> current;
        try {
            limits.spend(OF_AN_ASKER, asker, 1);
            limits.spend(indexed == null ? OF_OTHERS : OF_INDEXED, chain.toString(), 1);
            current = ask(chain, agentId, indexed);
        } catch (Refusal | ChainFailure e) {
            if (indexed == null) {
                throw e;
            }
            return indexed;
        }
        return current.orElseThrow(TakeDowns::missing);
    }

    private Optional<Entry> ask(Chain chain, BigInteger agentId, @Nullable Entry indexed) {
        return registry.ownerOf(chain, agentId).map(owner -> {
            String uri = Location.storable(registry.uriOf(chain, agentId).orElse(""));
            Location location = new Location(uri);
            Reading reading;
            if (indexed != null
                    && indexed.uri().equals(uri)
                    && indexed.reading().status() == FileStatus.OK) {
                index.freshen(chain, agentId);
                reading = files.readHosted(location).orElse(indexed.reading());
            } else {
                reading = files.read(location);
            }
            return new Entry(
                    chain, agentId, owner, uri, indexed == null ? null : indexed.registeredAt(), reading, true);
        });
    }
}
