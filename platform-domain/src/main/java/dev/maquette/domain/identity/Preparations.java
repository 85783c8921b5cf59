package dev.maquette.domain.identity;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.Agents;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.wallet.Wallets;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.Function;
import org.web3j.abi.datatypes.Utf8String;
import org.web3j.abi.datatypes.generated.Uint256;
import tools.jackson.databind.JsonNode;

/** The first step of registering: publishes an agent's files, and writes the transaction that its owner sends. */
@Service
public class Preparations {
    /** What to prepare. */
    @Schema(name = "RegistrationRequest", description = "An agent and a chain. The camelCase spellings work too.")
    public record Request(
            @Schema(description = "The agent.", example = "agnt_Zk3v9QxT1bLw")
            @JsonAlias("agentId")
            @NotNull
            @Size(max = 100)
            String agentId,

            @Schema(description = "The chain. It may be left out where the instance has only one.", example = "8453")
            @JsonAlias("chainId")
            @Nullable
            Long chainId,

            @Schema(
                    description =
                            "The wallet that will send the transaction. One that is linked to your account need not be"
                                    + " named.",
                    example = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8")
            @JsonAlias({"ownerAddress", "owner", "address"})
            @Nullable
            String ownerAddress,

            @Schema(
                    description = "A token of yours that is to stand for the agent, in the place of a new one.",
                    example = "42")
            @JsonAlias("chainAgentId")
            @Nullable
            BigInteger chainAgentId,

            @Schema(description = "Says that you may hand out a model whose VRM licence forbids it.", example = "false")
            @JsonAlias("acknowledgeLicense")
            @Nullable
            Boolean acknowledgeLicense) {}

    /** It has no value and no chain id, as viem and {@code eth_sendTransaction} want those in different forms. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    @Schema(
            name = "UnsignedTransaction",
            description = "For viem's `sendTransaction` or for `eth_sendTransaction`, as it is.")
    public record Transaction(
            @Schema(description = "The wallet that must send it, where that is known.") @Nullable
            String from,

            @Schema(description = "The identity registry.", example = "0x5FbDB2315678afecb367f032d93F642f64180aa3")
            String to,

            @Schema(description = "The call of `register` or `setAgentURI`, in hex.")
            String data) {}

    /** What was published, and what is left to the wallet. */
    @Schema(
            name = "PreparedRegistration",
            description = "A published registration file, and the transaction that names it.")
    public record Prepared(
            @Schema(description = "The agent.", example = "agnt_Zk3v9QxT1bLw")
            String agentId,

            @Schema(description = "The chain on which to send the transaction.", example = "8453")
            long chainId,

            @Schema(description = "The token, unless the transaction makes one.", example = "42") @Nullable
            BigInteger chainAgentId,

            @Schema(
                    description = "What the transaction does. With `none`, the chain is up to date.",
                    allowableValues = {"register", "update", "none"},
                    example = "register")
            String action,

            @Schema(implementation = Object.class, description = "The ERC-8004 registration file.")
            JsonNode manifest,

            @Schema(description = "Where the file is.") String agentUri,

            @Schema(
                    description = "Whether IPFS or this instance serves the files.",
                    allowableValues = {"ipfs", "hosted"},
                    example = "ipfs")
            String storage,

            @Nullable Transaction transaction) {}

    private final Agents agents;
    private final Chains chains;
    private final IdentityRegistry registry;
    private final Wallets wallets;
    private final Claims claims;
    private final Publisher publisher;

    Preparations(
            Agents agents,
            Chains chains,
            IdentityRegistry registry,
            Wallets wallets,
            Claims claims,
            Publisher publisher) {
        this.agents = agents;
        this.chains = chains;
        this.registry = registry;
        this.wallets = wallets;
        this.claims = claims;
        this.publisher = publisher;
    }

    public Prepared prepare(Caller caller, Request request) {
        String workspaceId = Agents.requireWriter(caller);
        Chain chain = chain(request.chainId());
        Inputs.check(request);
        String named =
                request.ownerAddress() == null ? null : Addresses.require("owner_address", request.ownerAddress());
        Persona agent = agents.toPublish(caller, request.agentId());
        Optional<Claim> held = claims.verified(workspaceId, agent.id(), chain);
        BigInteger tokenId = held.map(claim -> claim.token().id()).orElse(request.chainAgentId());
        if (request.chainAgentId() != null && !request.chainAgentId().equals(tokenId)) {
            throw Confirmations.registeredAlready(held.orElseThrow());
        }
        String sender = named;
        List<Claim.Token> tokens = new ArrayList<>(
                claims.standing(agent.id()).stream().map(Claim::token).toList());
        if (tokenId != null) {
            String owner = held.isPresent() ? held.get().owner() : ownerOfAdopted(caller, chain, tokenId, named);
            sender = named == null ? owner : named;
            tokens.add(new Claim.Token(chain.id(), chain.registry(), tokenId));
        }
        Publisher.Published published = publisher.publish(
                caller,
                new Publisher.Order(agent, chain, tokens, named, Boolean.TRUE.equals(request.acknowledgeLicense())));
        boolean current =
                held.filter(claim -> claim.uri().equals(published.uri())).isPresent();
        String change = tokenId == null ? "register" : "update";
        return new Prepared(
                agent.id(),
                chain.id(),
                tokenId,
                current ? "none" : change,
                published.file(),
                published.uri(),
                published.onIpfs() ? "ipfs" : "hosted",
                current ? null : new Transaction(sender, chain.registry(), call(tokenId, published.uri())));
    }

    private Chain chain(@Nullable Long id) {
        if (id != null) {
            return chains.withRegistry(id);
        }
        chains.requireAnyRegistry();
        if (chains.withRegistries().size() > 1) {
            throw Refusal.invalid("chain_id", "is required, as this instance has several chains");
        }
        return chains.withRegistries().getFirst();
    }

    private String ownerOfAdopted(Caller caller, Chain chain, BigInteger tokenId, @Nullable String named) {
        String owner = registry.ownerOf(chain, IdentityRegistry.agentId("chain_agent_id", tokenId.toString()))
                .orElseThrow(() -> Refusal.invalid("chain_agent_id", "names no token of the registry on " + chain));
        if (!owner.equals(named) && !wallets.isLinked(caller.subject(), owner, chain.id())) {
            throw new Refusal(
                    ErrorCode.FORBIDDEN,
                    "That token belongs to " + owner
                            + ". Link that wallet to your account, or give it as owner_address.");
        }
        return owner;
    }

    private static String call(@Nullable BigInteger tokenId, String uri) {
        return FunctionEncoder.encode(
                tokenId == null
                        ? new Function("register", List.of(new Utf8String(uri)), List.of())
                        : new Function("setAgentURI", List.of(new Uint256(tokenId), new Utf8String(uri)), List.of()));
    }
}
