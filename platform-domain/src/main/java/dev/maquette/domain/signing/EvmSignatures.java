package dev.maquette.domain.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.Nodes;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.DynamicBytes;
import org.web3j.abi.datatypes.Function;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.utils.Numeric;

/** Checks that an EVM wallet signed a text: by its key, or else by asking its contract (ERC-1271). */
@Component
public class EvmSignatures {
    /** The whole word is compared, as a contract that echoes its input also answers with these four bytes first. */
    private static final String APPROVED = "0x1626ba7e" + "0".repeat(56);

    private static final String UNDEPLOYED = "6492".repeat(16);

    private final Chains chains;
    private final Nodes nodes;

    EvmSignatures(Chains chains, Nodes nodes) {
        this.chains = chains;
        this.nodes = nodes;
    }

    /** Gives the signer if the signature is theirs. It may ask the chain, so no transaction may be open. */
    public Optional<Signer> check(String address, String text, String signature, @Nullable Long chainId) {
        if (!signature.matches(PersonalMessages.SIGNATURE)) {
            throw Refusal.invalid("signature", PersonalMessages.SIGNATURE_ADVICE);
        }
        byte[] message = text.getBytes(UTF_8);
        if (PersonalMessages.signerOf(message, signature).equals(Optional.of(address))) {
            return Optional.of(new Signer(address, null));
        }
        if (signature.endsWith(UNDEPLOYED)) {
            throw Refusal.invalid(
                    "signature",
                    "is from a contract wallet that is not deployed yet (ERC-6492). Send any transaction from it"
                            + " on this chain, and sign again");
        }
        return Optional.ofNullable(chainId)
                .flatMap(chains::find)
                .filter(chain -> approves(chain, address, message, signature))
                .map(chain -> new Signer(address, chain.id()));
    }

    /** Refuses a signature, and ends with the very text that was to be signed, so that a program can take it. */
    public static Refusal notOf(String address, String advice, String text) {
        return new Refusal(
                ErrorCode.INVALID_INPUT,
                "signature is not that of " + address + ". " + advice
                        + "Sign exactly this text as a personal message (ERC-191):\n" + text,
                List.of(new Refusal.Detail("signature", "does not match")));
    }

    private boolean approves(Chain chain, String contract, byte[] message, String signature) {
        String call = FunctionEncoder.encode(new Function(
                "isValidSignature",
                List.of(
                        new Bytes32(PersonalMessages.hash(message)),
                        new DynamicBytes(Numeric.hexStringToByteArray(signature))),
                List.of()));
        return nodes.call(chain, contract, call)
                .filter(answer -> answer.startsWith(APPROVED))
                .isPresent();
    }
}
