package dev.maquette.domain.signing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.Agents;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Signs a caller's message with an agent's own key. The ERC-191 prefix keeps it from being a transaction or a permit. */
@Service
public class MessageSigning {
    private static final int MOST_BYTES = 16 << 10;

    /** What to sign. */
    @Schema(description = "A personal message to sign.")
    public record MessageToSign(
            @Schema(description = "The message, of 1 to 16,384 bytes.", example = "I am Aria.") @NotNull
            String message,

            @Schema(
                    description = "`text` signs the message's UTF-8, and `hex` the bytes that it spells after `0x`.",
                    allowableValues = {"text", "hex"},
                    defaultValue = "text",
                    example = "text")
            @Pattern(regexp = "text|hex", message = "must be text or hex")
            @Nullable
            String encoding) {}

    /** A signature by an agent's own key. */
    @Schema(description = "A signature by the agent's own key.")
    public record MessageSignature(
            @Schema(
                    description = "The agent's `signing_address`.",
                    example = "0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC")
            String address,

            @Schema(description = "65 bytes in hex: r, s, and a v of 27 or 28.")
            String signature,

            @Schema(description = "The ERC-191 hash that was signed, which the audit record keeps.")
            String messageHash) {}

    private final Agents agents;
    private final AgentKeys keys;
    private final Transactions transactions;
    private final Audit audit;

    MessageSigning(Agents agents, AgentKeys keys, Transactions transactions, Audit audit) {
        this.agents = agents;
        this.keys = keys;
        this.transactions = transactions;
        this.audit = audit;
    }

    public MessageSignature sign(Caller caller, String agentId, MessageToSign input) {
        String workspaceId = agents.workspaceOf(caller, agentId, Scope.AGENTS_WRITE);
        Inputs.check(input);
        byte[] message = "hex".equals(input.encoding())
                ? hex(input.message())
                : input.message().getBytes(UTF_8);
        if (message.length == 0 || message.length > MOST_BYTES) {
            throw Refusal.invalid("message", "must have 1 to " + MOST_BYTES + " bytes");
        }
        if (new String(message, ISO_8859_1).startsWith(AgentKeys.ACTION_HEADING)) {
            throw Refusal.invalid(
                    "message", "has the form of a logged action. The agent's key signs only those that it did itself");
        }
        String hash = "0x" + HexFormat.of().formatHex(PersonalMessages.hash(message));
        return transactions.in(workspaceId, () -> {
            AgentKeys.Signed signed = keys.sign(agentId, message);
            audit.record(caller, "agent.message_signed", agentId, hash);
            return new MessageSignature(signed.address(), signed.signature(), hash);
        });
    }

    private static byte[] hex(String text) {
        if (!text.matches("0x[0-9a-fA-F]*") || text.length() % 2 != 0) {
            throw Refusal.invalid("message", "must be 0x and pairs of hexadecimal digits, as encoding is hex");
        }
        return HexFormat.of().parseHex(text, 2, text.length());
    }
}
