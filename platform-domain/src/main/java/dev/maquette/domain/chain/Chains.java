package dev.maquette.domain.chain;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The chains that the settings name. There is none by default. */
@Component
public class Chains {
    private static final Pattern SETTING = Pattern.compile(
            "(RPC_URL|(?:IDENTITY|REPUTATION|VALIDATION)_REGISTRY|CHAIN_NAME|TESTNET|EXPLORER_URL|START_BLOCK|LOG_RANGE)_(.*)");

    private record Known(
            String name, boolean testnet, @Nullable String explorer) {}

    private static final Map<Long, Known> KNOWN = Map.ofEntries(
            Map.entry(1L, new Known("Ethereum", false, "https://etherscan.io")),
            Map.entry(10L, new Known("OP Mainnet", false, "https://optimistic.etherscan.io")),
            Map.entry(56L, new Known("BNB Smart Chain", false, "https://bscscan.com")),
            Map.entry(137L, new Known("Polygon", false, "https://polygonscan.com")),
            Map.entry(8453L, new Known("Base", false, "https://basescan.org")),
            Map.entry(31_337L, new Known("Anvil", true, null)),
            Map.entry(42_161L, new Known("Arbitrum One", false, "https://arbiscan.io")),
            Map.entry(80_002L, new Known("Polygon Amoy", true, "https://amoy.polygonscan.com")),
            Map.entry(84_532L, new Known("Base Sepolia", true, "https://sepolia.basescan.org")),
            Map.entry(421_614L, new Known("Arbitrum Sepolia", true, "https://sepolia.arbiscan.io")),
            Map.entry(11_155_111L, new Known("Sepolia", true, "https://sepolia.etherscan.io")),
            Map.entry(11_155_420L, new Known("OP Sepolia", true, "https://sepolia-optimism.etherscan.io")));

    private final SortedMap<Long, Chain> chains = new TreeMap<>();

    public Chains(Settings settings) {
        for (String name : settings.names()) {
            Matcher setting = SETTING.matcher(name);
            if (!setting.matches()) {
                continue;
            }
            // Fifteen digits stay exact in JavaScript.
            if (!setting.group(2).matches("[1-9][0-9]{0,14}")) {
                throw Settings.invalid(name, "must end in a chain's id, as in " + setting.group(1) + "_8453.");
            }
            chains.computeIfAbsent(Long.parseLong(setting.group(2)), id -> read(settings, id, name));
        }
    }

    private static Chain read(Settings settings, long id, String namedBy) {
        URI rpcUrl = settings.url("RPC_URL_" + id, "http", "https")
                .orElseThrow(() -> Settings.invalid(namedBy, "needs MAQUETTE_RPC_URL_" + id + " too."));
        Known known = KNOWN.getOrDefault(id, new Known("Chain " + id, false, null));
        return new Chain(
                id,
                settings.optional("CHAIN_NAME_" + id).orElse(known.name()),
                settings.flag("TESTNET_" + id, known.testnet()),
                rpcUrl,
                settings.url("EXPLORER_URL_" + id, "http", "https")
                        .map(url -> url.toString().replaceAll("/+$", ""))
                        .orElse(known.explorer()),
                address(settings, "IDENTITY_REGISTRY_" + id),
                address(settings, "REPUTATION_REGISTRY_" + id),
                address(settings, "VALIDATION_REGISTRY_" + id));
    }

    /** Reads a setting that names a contract. */
    public static @Nullable String address(Settings settings, String name) {
        return settings.optional(name)
                .map(text -> Addresses.parse(text).orElseThrow(() -> Settings.invalid(name, Addresses.EXPECTED + ".")))
                .orElse(null);
    }

    /** Reads a chain's id in a request, or refuses it. */
    public static long id(String path, String text) {
        if (!text.matches("[0-9]{1,18}")) {
            throw Refusal.invalid(path, "must be a chain's id in decimal digits, such as 8453");
        }
        return Long.parseLong(text);
    }

    /** Gives every chain that has an RPC provider, by rising id. */
    public List<Chain> all() {
        return List.copyOf(chains.values());
    }

    public Optional<Chain> find(long id) {
        return Optional.ofNullable(chains.get(id));
    }

    /** Gives the chains on which agents can be registered and found. */
    public List<Chain> withRegistries() {
        return all().stream().filter(chain -> chain.identityRegistry() != null).toList();
    }

    /** Gives a chain that has an identity registry, or refuses with {@code CHAIN_NOT_SUPPORTED}. */
    public Chain withRegistry(long id) {
        return find(id).filter(chain -> chain.identityRegistry() != null).orElseThrow(() -> unsupported("Chain " + id));
    }

    /** Refuses with {@code CHAIN_NOT_SUPPORTED} unless some chain has an identity registry. */
    public void requireAnyRegistry() {
        if (withRegistries().isEmpty()) {
            throw unsupported("On-chain identity");
        }
    }

    private Refusal unsupported(String what) {
        List<String> others = withRegistries().stream()
                .map(chain -> chain.id() + " (" + chain.name() + ")")
                .toList();
        return new Refusal(
                ErrorCode.CHAIN_NOT_SUPPORTED,
                what + " is not set up on this instance. "
                        + (others.isEmpty()
                                ? "Its operator can set MAQUETTE_RPC_URL_<chainId> and"
                                        + " MAQUETTE_IDENTITY_REGISTRY_<chainId>."
                                : "It has " + String.join(", ", others) + "."));
    }
}
