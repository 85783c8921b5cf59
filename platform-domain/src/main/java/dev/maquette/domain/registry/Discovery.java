package dev.maquette.domain.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.blob.Download;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.ChainFailure;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.EnsNames;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.domain.settings.Site;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Finds on-chain agents, for anyone. An {@code asker} is whose budget pays: a caller's holder, or a client's address. */
@Service("chainDiscovery")
public class Discovery {
    private static final Budget SEARCHES = Budget.perMinute("searches for on-chain agents", 120);

    /** A stranger's file must not make a signed-in browser call any other route of ours. */
    private static final Pattern OWN_MEDIA = Pattern.compile(
            "/api/(avatars|agents)/[\\w-]+/(model|thumbnail|published/\\w+)(\\.\\w+)?(\\?[\\w=&.-]*)?|/static/icon\\.svg");

    /** Where a picture or a model comes from. */
    public sealed interface Source {
        /** A route of this instance, whose address the guarded client may refuse. */
        record Own(String url) implements Source {}

        /** A stranger's file. */
        record Relayed(Download file) implements Source {}
    }

    private final Chains chains;
    private final IndexReads index;
    private final Lookups lookups;
    private final MediaRelay relay;
    private final RemoteFiles files;
    private final RateLimits limits;
    private final EnsNames ens;
    private final Site site;

    Discovery(
            Chains chains,
            IndexReads index,
            Lookups lookups,
            MediaRelay relay,
            RemoteFiles files,
            RateLimits limits,
            EnsNames ens,
            Site site) {
        this.chains = chains;
        this.index = index;
        this.lookups = lookups;
        this.relay = relay;
        this.files = files;
        this.limits = limits;
        this.ens = ens;
        this.site = site;
    }

    public ChainAgentPage search(ChainAgentQuery query, String asker) {
        chains.requireAnyRegistry();
        Inputs.check(query);
        Inputs.checkText("q", query.q());
        int limit = new Paging(query.limit(), 0).limit();
        List<Chain> wanted = (query.chain() == null
                        ? chains.withRegistries()
                        : List.of(chains.withRegistry(query.chain())))
                .stream()
                        .filter(chain -> query.net().equals("all")
                                || chain.testnet() == query.net().equals("testnet"))
                        .toList();
        if (!query.q().isBlank()) {
            limits.spend(SEARCHES, asker, 1);
        }
        IndexReads.Found found =
                index.search(wanted, query, orItsAddress(query.q().strip()), limit + 1);
        List<ChainAgent> agents =
                found.entries().stream().limit(limit).map(this::show).toList();
        String cursor = null;
        if (found.entries().size() > limit) {
            ChainAgent last = agents.getLast();
            cursor = new Place(Objects.requireNonNull(last.registeredAt()), last.chainId(), last.chainAgentId())
                    .cursor();
        }
        return new ChainAgentPage(agents, found.total(), found.withModel(), cursor);
    }

    /** A name that cannot be resolved, for whatever reason, is searched for as a word. */
    private String orItsAddress(String q) {
        try {
            return q.matches("(?i)\\S+\\.eth") ? ens.addressOf(q).orElse(q) : q;
        } catch (Refusal | ChainFailure e) {
            return q;
        }
    }

    /** Gives an agent as it is now, whether or not its file can be read. */
    public ChainAgent card(long chainId, BigInteger agentId, String asker) {
        return show(find(chainId, agentId, asker, entry -> false));
    }

    /** Gives an agent's registration file as JSON. */
    public String file(long chainId, BigInteger agentId, String asker) {
        Reading reading = find(chainId, agentId, asker, entry -> false).reading();
        if (reading.content() != null) {
            return reading.content();
        }
        throw reading.status() == FileStatus.MISSING
                ? new Refusal(ErrorCode.NOT_FOUND, "The agent has no registration file, as its owner has set no URI.")
                : new Refusal(
                        ErrorCode.AGENT_FILE_ERROR,
                        Objects.requireNonNullElse(reading.error(), "The agent's file has not been fetched yet."));
    }

    /**
     * Gives the picture or the model that an agent's file names, and nothing else.
     *
     * @param version from a card's URL; if the index has that link, the chain is not asked
     */
    public Source media(long chainId, BigInteger agentId, Media media, @Nullable String version, String asker) {
        Entry entry = find(chainId, agentId, asker, indexed -> {
            String link = media.linkIn(indexed.reading().profile());
            return link != null && version(link).equals(version);
        });
        String link = entry.reading().link(media, new Location(entry.uri()));
        if (link == null) {
            throw new Refusal(ErrorCode.NOT_FOUND, "The agent's registration file names no " + media + ".");
        }
        return isOwn(link) ? new Source.Own(link) : new Source.Relayed(relay.get(media, link, asker));
    }

    private Entry find(long chainId, BigInteger agentId, String asker, Predicate<Entry> enough) {
        try {
            return lookups.find(chains.withRegistry(chainId), agentId, asker, enough);
        } catch (ChainFailure e) {
            throw e.refusal();
        }
    }

    private ChainAgent show(Entry entry) {
        Chain chain = entry.chain();
        Profile profile = entry.reading().profile();
        String path = "/" + chain.id() + "/" + entry.agentId();
        return new ChainAgent(
                "onchain_" + chain.id() + "_" + entry.agentId(),
                chain.id(),
                chain.name(),
                chain.testnet(),
                entry.agentId(),
                site.url("/a" + path),
                profile.name().isEmpty() ? "Agent #" + entry.agentId() : profile.name(),
                profile.description(),
                url(path, Media.MODEL, profile),
                url(path, Media.IMAGE, profile),
                remote(profile.model()),
                remote(profile.image()),
                entry.owner(),
                entry.upToDate(),
                remote(entry.uri()),
                entry.registeredAt(),
                profile.active(),
                profile.services(),
                chain.explorerUrl() == null
                        ? null
                        : chain.explorerUrl() + "/nft/" + chain.registry() + "/" + entry.agentId(),
                entry.reading().status(),
                entry.reading().error());
    }

    private @Nullable String url(String path, Media media, Profile profile) {
        String link = media.linkIn(profile);
        if (link == null || !files.reaches(new Location(link))) {
            return null;
        }
        return isOwn(link) ? link : site.url("/api/erc8004" + path + "/" + media + "?v=" + version(link));
    }

    private boolean isOwn(String link) {
        return link.startsWith(site.publicUrl())
                && OWN_MEDIA.matcher(link.substring(site.publicUrl().length())).matches();
    }

    private static @Nullable String remote(@Nullable String uri) {
        return uri == null || new Location(uri).source() == null ? null : new Location(uri).uri();
    }

    private static String version(String link) {
        return HexFormat.of().formatHex(Tokens.sha256().digest(link.getBytes(UTF_8)), 0, 6);
    }
}
