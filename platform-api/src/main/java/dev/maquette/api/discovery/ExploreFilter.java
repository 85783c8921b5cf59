package dev.maquette.api.discovery;

import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.registry.ChainAgentQuery;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Refusal;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A search's query parameters. An empty one counts as absent, as forms send them. */
record ExploreFilter(
        @Parameter(
                description =
                        "Words that must all occur, whole or in part, in the name, the description or the services'"
                                + " names; or an owner's address or ENS name.",
                example = "guide")
        @Nullable
        String q,

        @Parameter(description = "`1` or `true` lists only agents with a 3D model.", example = "1") @Nullable
        String only3d,

        @Parameter(
                description = "A chain's id.",
                example = "8453",
                schema = @Schema(type = "integer", format = "int64"))
        @Nullable
        String chain,

        @Parameter(
                description = "The kind of chain.",
                schema =
                        @Schema(
                                allowableValues = {"all", "mainnet", "testnet"},
                                defaultValue = "all"))
        @Nullable
        String net,

        @Parameter(
                description = "The order, by the time of registration.",
                schema =
                        @Schema(
                                allowableValues = {"newest", "oldest"},
                                defaultValue = "newest"))
        @Nullable
        String sort,

        @Parameter(description = "The `cursor` of the page before, or a time beyond which to begin.") @Nullable
        String cursor,

        @Parameter(
                description = "How many to give. More than 100 counts as 100.",
                schema = @Schema(type = "integer", defaultValue = "20"))
        @Nullable
        String limit) {

    ChainAgentQuery query(boolean always3d) {
        String flag = given(only3d).orElse("0");
        if (!flag.matches("(?i)true|false|1|0")) {
            throw Refusal.invalid("only3d", "must be 1, 0, true or false");
        }
        String most = given(limit).orElse(Integer.toString(Paging.DEFAULT_LIMIT));
        if (!most.matches("-?[0-9]{1,9}")) {
            throw Refusal.invalid("limit", "must be a whole number of at most nine digits");
        }
        return new ChainAgentQuery(
                given(q).orElse(""),
                always3d || flag.matches("(?i)true|1"),
                given(chain).map(id -> Chains.id("chain", id)).orElse(null),
                given(net).orElse("all"),
                given(sort).orElse("newest"),
                given(cursor).orElse(null),
                Integer.parseInt(most));
    }

    private static Optional<String> given(@Nullable String value) {
        return Optional.ofNullable(value).filter(text -> !text.isEmpty());
    }
}
