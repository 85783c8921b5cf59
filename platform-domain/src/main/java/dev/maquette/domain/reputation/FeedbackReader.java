package dev.maquette.domain.reputation;

import dev.maquette.domain.reputation.Reputation.Feedback;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.web3j.abi.datatypes.Bool;
import org.web3j.abi.datatypes.Utf8String;
import org.web3j.abi.datatypes.generated.Uint256;

/**
 * Reads an agent's feedback in one call. Where there is too much for that, it halves the list of reviewers until the
 * parts can be read, so that one who floods the registry hides nobody's entries but their own.
 */
final class FeedbackReader {
    static final int MOST_CALLS = 24;
    private static final int MOST_REVIEWERS = 1000;
    private static final int MOST_ENTRIES = 20_000;

    /** The entries that were read, and whether they are all. */
    record Found(Coverage coverage, List<Feedback> entries) {}

    private final Inquiry inquiry;
    private final Uint256 agentId;
    private final String tag1;
    private final String tag2;

    FeedbackReader(Inquiry inquiry, BigInteger agentId, String tag1, String tag2) {
        this.inquiry = inquiry;
        this.agentId = new Uint256(agentId);
        this.tag1 = tag1;
        this.tag2 = tag2;
    }

    /** Reads the entries of some reviewers, or with none named of all. */
    Found read(List<String> named) {
        return entriesOf(named)
                .map(entries -> new Found(Coverage.COMPLETE, entries))
                .orElseGet(() -> inParts(named.isEmpty() ? everyone() : named));
    }

    private List<String> everyone() {
        return inquiry.ask("getClients", List.of(agentId), results -> results.list(0, Results::address))
                .orElse(List.of());
    }

    private Found inParts(List<String> reviewers) {
        List<Feedback> entries = new ArrayList<>();
        Deque<List<String>> parts = new ArrayDeque<>();
        halve(reviewers.subList(0, Math.min(reviewers.size(), MOST_REVIEWERS)), parts);
        int heard = 0;
        while (!parts.isEmpty() && !inquiry.isSpent() && entries.size() < MOST_ENTRIES) {
            List<String> part = parts.removeFirst();
            Optional<List<Feedback>> read = entriesOf(part);
            if (read.isPresent()) {
                entries.addAll(read.get());
                heard += part.size();
            } else {
                halve(part, parts);
            }
        }
        Coverage coverage = heard == reviewers.size() ? Coverage.COMPLETE : Coverage.PARTIAL;
        return new Found(heard == 0 ? Coverage.UNAVAILABLE : coverage, entries);
    }

    private static void halve(List<String> part, Deque<List<String>> parts) {
        if (part.size() > 1) {
            parts.addLast(part.subList(0, part.size() / 2));
            parts.addLast(part.subList(part.size() / 2, part.size()));
        }
    }

    private Optional<List<Feedback>> entriesOf(List<String> reviewers) {
        return inquiry.ask(
                "readAllFeedback",
                List.of(
                        agentId,
                        Inquiry.addresses(reviewers),
                        new Utf8String(tag1),
                        new Utf8String(tag2),
                        new Bool(true)),
                FeedbackReader::entries);
    }

    private static List<Feedback> entries(Results results) {
        List<String> reviewers = results.list(0, Results::address);
        List<BigInteger> values = results.list(2, Results::number);
        List<BigInteger> decimals = results.list(3, Results::number);
        List<String> tag1s = results.list(4, Results::text);
        List<String> tag2s = results.list(5, Results::text);
        List<BigInteger> revoked = results.list(6, Results::number);
        return IntStream.range(0, reviewers.size())
                .mapToObj(at -> new Feedback(
                        reviewers.get(at),
                        new BigDecimal(values.get(at), decimals.get(at).byteValueExact()),
                        tag1s.get(at),
                        tag2s.get(at),
                        revoked.get(at).signum() != 0))
                .toList();
    }
}
