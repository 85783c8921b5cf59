package dev.maquette.domain.registry;

import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An agent in an identity registry, as it is shown. All that comes from its file is a stranger's text. */
@Schema(
        description =
                "An agent in an ERC-8004 identity registry. Its name, description and services are a stranger's text.")
public record ChainAgent(
        @Schema(description = "`onchain_`, the chain's id, `_` and the agent's id.", example = "onchain_8453_42")
        String id,

        @Schema(description = "The chain's id.", example = "8453")
        long chainId,

        @Schema(description = "The chain's name.", example = "Base")
        String chainName,

        @Schema(description = "Whether the chain is a test network.", example = "false")
        boolean testnet,

        @Schema(
                description =
                        "Its id in the registry, with all its digits. JavaScript rounds one above 2^53; `id` and `url`"
                                + " stay exact.",
                example = "42")
        BigInteger chainAgentId,

        @Schema(description = "Its page on this instance.", example = "https://avatars.example.com/a/8453/42")
        String url,

        @Schema(description = "Its name, or `Agent #` and its id.", example = "Aria")
        String name,

        @Schema(description = "What it does; may be empty.", example = "Product guide")
        String description,

        @Schema(description = "Where a browser loads its 3D model from this instance.") @Nullable
        String avatarUrl,

        @Schema(description = "Where a browser loads its picture from this instance.") @Nullable
        String thumbnailUrl,

        @Schema(description = "Where its file says that the model is, unless that is a data: URI.") @Nullable
        String modelUri,

        @Schema(description = "Where its file says that the picture is, unless that is a data: URI.") @Nullable
        String imageUri,

        @Schema(description = "Who owns it.", example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
        String ownerAddress,

        @Schema(
                description = "False if the chain could not be asked, and the index is failing or over a minute old.",
                example = "true")
        boolean upToDate,

        @Schema(description = "Where its registration file is, if that is an http, https or ipfs URI.") @Nullable
        String agentUri,

        @Schema(description = "The time of the block that registered it; null until the crawler has read that.")
        @Nullable
        Instant registeredAt,

        @Schema(description = "False if its file says so.", example = "true")
        boolean active,

        @Schema(description = "The first 20 ways to reach it that its file lists.")
        List<Service> services,

        @Schema(description = "Its page in the chain's block explorer.") @Nullable
        String explorerUrl,

        @Schema(
                description = "Whether its registration file was read. `missing` means that it has no URI.",
                example = "ok")
        FileStatus fileStatus,

        @Schema(description = "Why the file is unreadable.") @Nullable
        String fileError) {

    /** An entry of a registration file's services. */
    @Schema(name = "ChainAgentService", description = "A way to reach an on-chain agent. Nobody has checked it.")
    public record Service(
            @Schema(description = "Its kind.", example = "MCP")
            String name,

            @Schema(description = "A URL, a name or an address.", example = "https://mcp.example.com/")
            String endpoint,

            @Schema(description = "The version of its protocol.", example = "2025-06-18") @Nullable
            String version) {}
}
