package dev.maquette.domain.identity;

import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigInteger;
import java.time.Instant;

/** A registration as its workspace sees it. */
@Schema(name = "AgentRegistration", description = "A token that the chain shows to be an agent's.")
public record Registration(
        @Schema(description = "The agent.", example = "agnt_Zk3v9QxT1bLw")
        String agentId,

        @Schema(description = "The chain.", example = "8453")
        long chainId,

        @Schema(description = "The token's id.", example = "42")
        BigInteger chainAgentId,

        @Schema(
                description = "The registry, as ERC-8004 names it.",
                example = "eip155:8453:0x5FbDB2315678afecb367f032d93F642f64180aa3")
        String agentRegistry,

        @Schema(description = "The token's owner.", example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
        String ownerAddress,

        @Schema(description = "The registration file that the token names.")
        String agentUri,

        @Schema(description = "The transaction that was last confirmed.")
        String txHash,

        @Schema(description = "The token's page.", example = "https://avatars.example.com/a/8453/42")
        String url,

        @Schema(description = "When it was first confirmed.")
        Instant registeredAt) {}
