package dev.maquette.domain.reputation;

import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An agent's validations in sum. */
@Schema(
        name = "ValidationSummary",
        description =
                "An agent's newest 50 requests for validation. Its owner picks the validators, so name those whom you"
                        + " trust.")
public record Validations(
        @Schema(description = "The chain.", example = "8453")
        long chainId,

        @Schema(description = "The token's id.", example = "42")
        BigInteger chainAgentId,

        @Schema(description = Coverage.MEANING, example = "complete")
        Coverage status,

        @Schema(description = "The requests that were read.", example = "3")
        int requestCount,

        @Schema(description = "Those with an answer.", example = "2")
        int answeredCount,

        @Schema(description = "Those with none, which count in no average.", example = "1")
        int pendingCount,

        @Schema(description = "The answers by their tag, the most used first.")
        List<Tag> tags,

        @Schema(description = "The newest ten requests.") List<Request> latest) {
    private static final int MOST_SHOWN = 10;

    /** The answers under one tag. */
    @Schema(name = "ValidationTag", description = "The answers under one tag.")
    public record Tag(
            @Schema(description = "A validator's text, cut to 100 characters. It may be empty.", example = "audit")
            String tag,

            @Schema(description = "The answers.", example = "2")
            int count,

            @Schema(description = "Their mean, from 0 for failed to 100 for passed.", example = "95")
            BigDecimal average) {}

    /** One request. */
    @Schema(name = "ValidationRequest", description = "A request for validation, with its latest answer.")
    public record Request(
            @Schema(description = "The hash that names it in the registry.")
            String requestHash,

            @Schema(description = "Who was asked.", example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
            String validatorAddress,

            @Schema(description = "From 0 to 100, once it is answered.", example = "100") @Nullable
            Integer response,

            @Schema(description = "The answer's tag.", example = "audit")
            String tag,

            @Schema(description = "When it was made or last answered.")
            Instant updatedAt) {}

    static Validations of(long chainId, BigInteger agentId, Coverage status, List<Request> newestFirst) {
        List<Request> answered = newestFirst.stream()
                .filter(request -> request.response() != null)
                .toList();
        List<Tag> tags = answered.stream()
                .collect(Collectors.groupingBy(
                        Request::tag,
                        Collectors.mapping(
                                request -> BigDecimal.valueOf(Objects.requireNonNull(request.response())),
                                Collectors.toList())))
                .entrySet()
                .stream()
                .map(tag -> new Tag(tag.getKey(), tag.getValue().size(), Reputation.mean(tag.getValue(), 2)))
                .sorted(Comparator.comparingInt(Tag::count).reversed().thenComparing(Tag::tag))
                .toList();
        return new Validations(
                chainId,
                agentId,
                status,
                newestFirst.size(),
                answered.size(),
                newestFirst.size() - answered.size(),
                tags,
                newestFirst.stream().limit(MOST_SHOWN).toList());
    }
}
