package dev.maquette.domain.reputation;

import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An agent's feedback in sum. */
@Schema(
        description =
                "An agent's feedback. Anyone can give some, from any number of wallets, so name reviewers whom you"
                        + " trust.")
public record Reputation(
        @Schema(description = "The chain.", example = "8453")
        long chainId,

        @Schema(description = "The token's id.", example = "42")
        BigInteger chainAgentId,

        @Schema(description = Coverage.MEANING, example = "complete")
        Coverage status,

        @Schema(description = "The entries that are not revoked.", example = "12")
        int feedbackCount,

        @Schema(description = "The revoked entries, which count for nothing else.", example = "1")
        int revokedCount,

        @Schema(description = "The wallets that gave the entries.", example = "9")
        int reviewerCount,

        @Schema(
                description =
                        "The mean of the ratings from 0 to 100 under the tag `starred`, each reviewer counted once.",
                example = "87.5")
        @Nullable
        BigDecimal score,

        @Schema(description = "The 20 pairs of tags with the most reviewers.")
        List<Tag> tags) {
    private static final int MOST_TAGS = 20;
    private static final int DECIMALS = 18;
    private static final BigDecimal BEST = BigDecimal.valueOf(100);

    /** The entries under one pair of tags. */
    @Schema(
            name = "ReputationTag",
            description = "The feedback under one pair of tags. Each pair has a unit of its own.")
    public record Tag(
            @Schema(description = "A reviewer's text, cut to 100 characters. It may be empty.", example = "uptime")
            String tag1,

            @Schema(description = "The same.", example = "month")
            String tag2,

            @Schema(description = "The entries.", example = "3")
            int count,

            @Schema(description = "The wallets that gave them.", example = "2")
            int reviewerCount,

            @Schema(description = "Their mean.", example = "99.77")
            BigDecimal average,

            @Schema(description = "The least.", example = "99.5")
            BigDecimal min,

            @Schema(description = "The greatest.", example = "100")
            BigDecimal max) {}

    record Feedback(String reviewer, BigDecimal value, String tag1, String tag2, boolean revoked) {}

    static Reputation of(long chainId, BigInteger agentId, Coverage status, List<Feedback> all) {
        List<Feedback> kept = all.stream().filter(entry -> !entry.revoked()).toList();
        List<Tag> tags =
                kept.stream()
                        .collect(Collectors.groupingBy(entry -> List.of(entry.tag1(), entry.tag2())))
                        .values()
                        .stream()
                        .map(Reputation::tag)
                        .sorted(Comparator.comparingInt(Tag::reviewerCount)
                                .thenComparingInt(Tag::count)
                                .reversed()
                                .thenComparing(Tag::tag1)
                                .thenComparing(Tag::tag2))
                        .limit(MOST_TAGS)
                        .toList();
        return new Reputation(
                chainId, agentId, status, kept.size(), all.size() - kept.size(), reviewers(kept), score(kept), tags);
    }

    private static @Nullable BigDecimal score(List<Feedback> entries) {
        List<BigDecimal> ofEach = entries.stream()
                .filter(entry -> entry.tag1().equals("starred")
                        && entry.value().signum() >= 0
                        && entry.value().compareTo(BEST) <= 0)
                .collect(Collectors.groupingBy(
                        Feedback::reviewer, Collectors.mapping(Feedback::value, Collectors.toList())))
                .values()
                .stream()
                .map(values -> mean(values, DECIMALS))
                .toList();
        return ofEach.isEmpty() ? null : mean(ofEach, 2);
    }

    private static Tag tag(List<Feedback> entries) {
        List<BigDecimal> values = entries.stream().map(Feedback::value).sorted().toList();
        int decimals = values.stream().mapToInt(BigDecimal::scale).max().orElseThrow();
        return new Tag(
                Inquiry.shortened(entries.getFirst().tag1()),
                Inquiry.shortened(entries.getFirst().tag2()),
                entries.size(),
                reviewers(entries),
                mean(values, decimals + 2),
                plain(values.getFirst()),
                plain(values.getLast()));
    }

    private static int reviewers(List<Feedback> entries) {
        return (int) entries.stream().map(Feedback::reviewer).distinct().count();
    }

    static BigDecimal mean(List<BigDecimal> values, int decimals) {
        return plain(values.stream()
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(BigDecimal.valueOf(values.size()), decimals, RoundingMode.HALF_EVEN));
    }

    /** Gives 90 for 90.00, and not 9E+1. */
    private static BigDecimal plain(BigDecimal value) {
        BigDecimal stripped = value.stripTrailingZeros();
        return stripped.scale() < 0 ? stripped.setScale(0, RoundingMode.UNNECESSARY) : stripped;
    }
}
