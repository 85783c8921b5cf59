package dev.maquette.domain.reputation;

import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.reputation.Validations.Request;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.web3j.abi.datatypes.Utf8String;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.abi.datatypes.generated.Uint256;
import org.web3j.utils.Numeric;

/** Reads an agent's newest requests for validation. */
final class ValidationReader {
    private static final int MOST_REQUESTS = 50;
    private static final long LAST_SECOND_OF_9999 = 253_402_300_799L;
    static final int MOST_CALLS = MOST_REQUESTS + 11;

    /** The requests that were read, newest first, and whether they are all. */
    record Found(Coverage coverage, List<Request> requests) {}

    private final Inquiry inquiry;
    private final Uint256 agentId;

    ValidationReader(Inquiry inquiry, BigInteger agentId) {
        this.inquiry = inquiry;
        this.agentId = new Uint256(agentId);
    }

    /** Reads the requests to some validators, or with none named to all. */
    Found read(List<String> named) {
        List<String> hashes = inquiry.ask(
                        "getAgentValidations",
                        List.of(agentId),
                        results -> results.list(0, Results::word).reversed())
                .orElse(null);
        if (hashes == null) {
            return new Found(Coverage.UNAVAILABLE, List.of());
        }
        List<Request> read = hashes.stream()
                .limit(MOST_REQUESTS)
                .flatMap(hash -> request(hash).stream())
                .toList();
        List<Request> wanted = read.stream()
                .filter(request -> named.isEmpty() || named.contains(request.validatorAddress()))
                .toList();
        if (read.size() < hashes.size()) {
            return new Found(read.isEmpty() ? Coverage.UNAVAILABLE : Coverage.PARTIAL, wanted);
        }
        return new Found(Coverage.COMPLETE, withBareFailures(wanted));
    }

    private Optional<Request> request(String hash) {
        return inquiry.ask("getValidationStatus", List.of(new Bytes32(Numeric.hexStringToByteArray(hash))), status -> {
            int response = status.number(2).intValueExact();
            String tag = Inquiry.shortened(status.text(4));
            boolean blank = response == 0 && tag.isEmpty() && status.number(3).signum() == 0;
            return new Request(
                    hash,
                    Addresses.canonical(status.address(0)),
                    blank ? null : response,
                    tag,
                    Instant.EPOCH.plusSeconds(Math.clamp(status.number(5).longValueExact(), 0, LAST_SECOND_OF_9999)));
        });
    }

    /**
     * An answer of 0 with no tag and no hash reads just as no answer does, but the registry's summary counts it. Where
     * a validator has both, the count is right, and the oldest requests are taken for the answered ones.
     */
    private List<Request> withBareFailures(List<Request> newestFirst) {
        Map<String, Long> hidden = new HashMap<>();
        List<Request> settled = new ArrayList<>();
        for (Request request : newestFirst.reversed()) {
            String validator = request.validatorAddress();
            boolean failed = request.response() == null
                    && hidden.computeIfAbsent(validator, key -> bareFailuresOf(key, newestFirst)) > 0;
            if (failed) {
                hidden.merge(validator, -1L, Long::sum);
            }
            settled.add(failed ? new Request(request.requestHash(), validator, 0, "", request.updatedAt()) : request);
        }
        return settled.reversed();
    }

    private long bareFailuresOf(String validator, List<Request> requests) {
        long plain = requests.stream()
                .filter(request ->
                        request.response() != null && request.validatorAddress().equals(validator))
                .count();
        return inquiry.ask(
                        "getSummary",
                        List.of(agentId, Inquiry.addresses(List.of(validator)), new Utf8String("")),
                        summary -> summary.number(0).longValueExact() - plain)
                .orElse(0L);
    }
}
