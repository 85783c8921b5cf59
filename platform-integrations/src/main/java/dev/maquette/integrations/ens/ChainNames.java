package dev.maquette.integrations.ens;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.EnsNames;
import dev.maquette.domain.chain.Nodes;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.DynamicBytes;
import org.web3j.abi.datatypes.Function;
import org.web3j.abi.datatypes.Type;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.abi.datatypes.generated.Bytes4;
import org.web3j.ens.EnsResolutionException;
import org.web3j.ens.NameHash;
import org.web3j.utils.Numeric;

/**
 * Resolves names by ERC-137, and wildcards by ENSIP-10. A resolver that keeps its records off the chain reverts with a
 * URL of its own choice, which is not followed; web3j's own resolver would dial it.
 */
@Component
class ChainNames implements EnsNames {
    private static final String USUAL_REGISTRY = "0x00000000000C2E074eC69A0dFb2997BA6C7d2e1e";
    private static final String WILDCARD_INTERFACE = "0x9061b923";
    private static final int MOST_BYTES = 255;
    private static final int MOST_LABELS = 10;

    // Anyone can deploy a resolver, so its answer must have exactly the form of one address, bare or as bytes.
    private static final Pattern ADDRESS = Pattern.compile("0x0{24}([0-9a-f]{40})");
    private static final Pattern WRAPPED_ADDRESS = Pattern.compile("0x0{62}200{62}200{24}([0-9a-f]{40})");

    private final Chains chains;
    private final Nodes nodes;
    private final long chainId;
    private final String registry;

    ChainNames(Settings settings, Chains chains, Nodes nodes) {
        this.chains = chains;
        this.nodes = nodes;
        chainId = settings.integer("ENS_CHAIN_ID", 1, 1, Integer.MAX_VALUE);
        if (settings.optional("ENS_CHAIN_ID").isPresent()
                && chains.find(chainId).isEmpty()) {
            throw Settings.invalid("ENS_CHAIN_ID", "needs MAQUETTE_RPC_URL_" + chainId + " too.");
        }
        registry = Objects.requireNonNullElse(Chains.address(settings, "ENS_REGISTRY"), USUAL_REGISTRY);
    }

    @Override
    public Optional<String> addressOf(String given) {
        Chain chain = chains.find(chainId)
                .orElseThrow(() -> new Refusal(
                        ErrorCode.CHAIN_NOT_SUPPORTED,
                        "ENS is not set up on this instance. Its operator can set MAQUETTE_RPC_URL_1."));
        String name = normalised(given);
        String parent = name;
        while (true) {
            Optional<String> resolver = address(ADDRESS, nodes.call(chain, registry, call("resolver", node(parent))));
            if (resolver.isPresent()) {
                return ask(chain, resolver.get(), name, parent.equals(name));
            }
            if (!parent.contains(".")) {
                return Optional.empty();
            }
            parent = parent.substring(parent.indexOf('.') + 1);
        }
    }

    private Optional<String> ask(Chain chain, String resolver, String name, boolean itsOwn) {
        String question = call("addr", node(name));
        boolean wildcard = nodes.call(
                        chain,
                        resolver,
                        call("supportsInterface", new Bytes4(Numeric.hexStringToByteArray(WILDCARD_INTERFACE))))
                .filter(answer -> answer.matches("0x0{63}1"))
                .isPresent();
        if (wildcard) {
            String data = call(
                    "resolve",
                    new DynamicBytes(wireForm(name)),
                    new DynamicBytes(Numeric.hexStringToByteArray(question)));
            return address(WRAPPED_ADDRESS, nodes.call(chain, resolver, data));
        }
        return itsOwn ? address(ADDRESS, nodes.call(chain, resolver, question)) : Optional.empty();
    }

    private static String normalised(String given) {
        try {
            String name = given.length() > MOST_BYTES ? "" : NameHash.normalise(given);
            int labels = name.split("\\.", -1).length;
            if (labels < 2 || labels > MOST_LABELS || name.getBytes(UTF_8).length > MOST_BYTES) {
                throw Refusal.invalid(
                        "name",
                        "must be a name such as aria.eth, of at most " + MOST_LABELS + " labels and " + MOST_BYTES
                                + " bytes");
            }
            return name;
        } catch (EnsResolutionException e) {
            throw Refusal.invalid("name", "has an empty label, or characters that ENS does not allow there");
        }
    }

    /** Gives a name as DNS sends it: each label after its length. */
    private static byte[] wireForm(String name) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (String label : (name + ".").split("\\.", -1)) {
            byte[] bytes = label.getBytes(UTF_8);
            out.write(bytes.length);
            out.writeBytes(bytes);
        }
        return out.toByteArray();
    }

    private static Bytes32 node(String name) {
        return new Bytes32(NameHash.nameHashAsBytes(name));
    }

    private static String call(String function, Type<?>... arguments) {
        return FunctionEncoder.encode(new Function(function, List.of(arguments), List.of()));
    }

    private static Optional<String> address(Pattern form, Optional<String> answer) {
        return answer.map(form::matcher)
                .filter(Matcher::matches)
                .map(found -> Addresses.canonical("0x" + found.group(1)))
                .filter(address -> !address.equals(Addresses.ZERO));
    }
}
