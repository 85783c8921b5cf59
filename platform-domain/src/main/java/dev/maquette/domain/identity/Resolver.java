package dev.maquette.domain.identity;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.maquette.domain.agent.AgentCard;
import dev.maquette.domain.agent.Directory;
import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.EnsNames;
import dev.maquette.domain.chain.IdentityRegistry;
import dev.maquette.domain.registry.TakeDowns;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Finds agents of this instance for anyone. It goes by our own records, never by a file, and gives no private agent. */
@Service
public class Resolver {
    /** How many of an address's tokens a request asks the chain about. The crawler and the sweep see to the rest. */
    private static final int MOST_CHECKED = 5;

    private static final int MOST_LISTED = 5000;

    /** A token, in ERC-8004's spelling. */
    @Schema(name = "DomainRegistration", description = "A token whose agent lives here.")
    public record Listed(
            @Schema(description = "The token's id.", example = "42") @JsonProperty("agentId")
            BigInteger agentId,

            @Schema(description = "Its registry.", example = "eip155:8453:0x5FbDB2315678afecb367f032d93F642f64180aa3")
            @JsonProperty("agentRegistry")
            String agentRegistry) {}

    /** The proof that this domain serves some tokens' endpoints. */
    @Schema(name = "DomainRegistrations", description = "The oldest 5,000 registrations that stand.")
    public record Listing(List<Listed> registrations) {}

    private final Chains chains;
    private final Claims claims;
    private final EnsNames ens;
    private final Directory directory;
    private final Transactions transactions;
    private final TakeDowns takeDowns;

    Resolver(
            Chains chains,
            Claims claims,
            EnsNames ens,
            Directory directory,
            Transactions transactions,
            TakeDowns takeDowns) {
        this.chains = chains;
        this.claims = claims;
        this.ens = ens;
        this.directory = directory;
        this.transactions = transactions;
        this.takeDowns = takeDowns;
    }

    public AgentCard byToken(long chainId, String tokenId) {
        Chain chain = chains.withRegistry(chainId);
        return hosted(chain, IdentityRegistry.agentId("agentId", tokenId))
                .orElseThrow(() -> new Refusal(
                        ErrorCode.AGENT_NOT_FOUND,
                        "No agent of this instance has this token, or the one that has is private."));
    }

    /** Gives the agent that a token stands for here, as strangers see it. */
    public Optional<AgentCard> hosted(Chain chain, BigInteger tokenId) {
        takeDowns.requireShown(chain, tokenId);
        claims.reviewUnlessFresh(claims.to(chain.id(), tokenId));
        return claims.to(chain.id(), tokenId).stream()
                .filter(claim -> claim.stands() && claim.token().registry().equals(chain.registry()))
                .findFirst()
                .flatMap(claim -> directory.findForStrangers(claim.agentId()));
    }

    public List<AgentCard> byAddress(String address) {
        return of(Addresses.require("address", address)).toList();
    }

    public AgentCard byName(String name) {
        String address = ens.addressOf(name)
                .orElseThrow(() -> new Refusal(ErrorCode.AGENT_NOT_FOUND, "This name has no address on the chain."));
        return of(address)
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        ErrorCode.AGENT_NOT_FOUND,
                        "This name leads to " + address + ", which has no agent here that is not private."));
    }

    public Listing listing() {
        return new Listing(transactions
                .read(
                        null,
                        "select * from public_registration order by registered_at limit " + MOST_LISTED,
                        Claim::read)
                .stream()
                .map(claim -> new Listed(claim.token().id(), claim.token().agentRegistry()))
                .toList());
    }

    private Stream<AgentCard> of(String address) {
        claims.reviewUnlessFresh(transactions.read(
                null,
                "select * from public_registration where owner_address = ? order by registered_at limit "
                        + MOST_CHECKED,
                Claim::read,
                address));
        return transactions
                .read(null, "select * from agents_of_address(?)", (row, number) -> row.getString(1), address)
                .stream()
                .flatMap(id -> directory.findForStrangers(id).stream());
    }
}
