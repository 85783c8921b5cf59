package dev.maquette.domain.registry;

import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import org.jspecify.annotations.Nullable;

/**
 * What to look for in the index.
 *
 * @param q words that must all occur, or an owner's address or ENS name
 * @param net "mainnet", "testnet" or "all"
 * @param sort "newest" or "oldest"
 */
public record ChainAgentQuery(
        @Size(max = 200) String q,
        boolean only3d,
        @Nullable Long chain,

        @Pattern(regexp = "mainnet|testnet|all", message = "must be mainnet, testnet or all")
        String net,

        @Pattern(regexp = "newest|oldest", message = "must be newest or oldest")
        String sort,

        @Nullable String cursor,
        int limit) {}
