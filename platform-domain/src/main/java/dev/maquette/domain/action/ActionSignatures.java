package dev.maquette.domain.action;

import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.signing.AgentKeys;
import dev.maquette.domain.signing.AgentWallets;
import dev.maquette.domain.signing.EvmSignatures;
import dev.maquette.domain.signing.Signer;
import java.util.Locale;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Signs what an agent did itself, and verifies the signature of what a caller says that it did. */
@Component
class ActionSignatures {
    private final AgentKeys keys;
    private final AgentWallets wallets;
    private final EvmSignatures signatures;

    ActionSignatures(AgentKeys keys, AgentWallets wallets, EvmSignatures signatures) {
        this.keys = keys;
        this.wallets = wallets;
        this.signatures = signatures;
    }

    /** Signs within the transaction of the agent's workspace. */
    Link.Endorsement own(Draft draft) {
        AgentKeys.Signed signed = keys.sign(draft.action().agentId(), draft.message());
        return new Link.Endorsement(new Signer(signed.address(), null), signed.signature());
    }

    /** Verifies the signature that came with an action, if one did. It may ask a chain, so no transaction may be open. */
    Optional<Link.Endorsement> given(String workspaceId, Draft draft) {
        ActionInput action = draft.action();
        String signature = action.signature();
        if (signature == null) {
            if (action.signerAddress() != null || action.salt() != null) {
                throw Refusal.invalid("signature", "is required with signer_address or salt");
            }
            return Optional.empty();
        }
        Signer wallet = wallets.linked(workspaceId, action.agentId())
                .orElseThrow(() -> Refusal.invalid(
                        "signature", "needs a wallet that is linked to the agent, by POST /api/agents/{id}/wallet"));
        String address = wallet.address();
        if (action.signerAddress() != null
                && !Addresses.require("signer_address", action.signerAddress()).equals(address)) {
            throw Refusal.invalid("signer_address", "must be the agent's linked wallet, " + address);
        }
        Signer signer = signatures
                .check(address, draft.message(), signature, wallet.chainId())
                .orElseThrow(() -> EvmSignatures.notOf(address, "", draft.message()));
        return Optional.of(new Link.Endorsement(signer, signature.toLowerCase(Locale.ROOT)));
    }
}
