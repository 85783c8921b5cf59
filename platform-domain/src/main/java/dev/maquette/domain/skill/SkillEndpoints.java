package dev.maquette.domain.skill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import dev.maquette.domain.llm.Message;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.secret.Vault;
import dev.maquette.domain.webhook.Signatures;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.node.ObjectNode;

/** Posts tool calls to owners' endpoints, signed as the Standard Webhooks specification says. */
@Service
public class SkillEndpoints {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(15);
    private static final int MOST_BYTES = 16 << 10;

    private final Fetcher fetcher;
    private final SecretKeys keys;
    private final Clock clock;

    SkillEndpoints(Fetcher fetcher, SecretKeys keys, Clock clock) {
        this.fetcher = fetcher;
        this.keys = keys;
        this.clock = clock;
    }

    /** Gives the endpoint's answer, or its failure, as the model is to be told. It tries once: a tool may not bear repeating. */
    public Message.ToolResult call(
            Skill skill, Message.ToolCall call, String conversationId, @Nullable String subject) {
        if (skill.sealedSecret() == null) {
            return new Message.ToolResult(
                    call.id(), "The skill has lost its secret. Its owner must install it again.", true);
        }
        ObjectNode body = Signatures.payload(
                "tool.call",
                clock.instant(),
                Json.object()
                        .put("agent_id", skill.agentId())
                        .put("conversation_id", conversationId)
                        .put("subject", subject)
                        .put("skill", skill.name())
                        .put("tool", call.name())
                        .set("args", call.args()));
        try {
            return fetcher.send(signed(skill, body.toString()), MOST_BYTES, TIME_LIMIT, reply -> {
                if (reply.status() / 100 != 2 && reply.status() != 400 && reply.status() != 422) {
                    // An error page may show the owner's internals, and the model may repeat it to a visitor.
                    return new Message.ToolResult(
                            call.id(), "The tool failed with HTTP status " + reply.status() + ".", true);
                }
                String answer = new String(reply.body().readAllBytes(), UTF_8).replace('\0', ' ');
                return new Message.ToolResult(
                        call.id(), answer.isBlank() ? "No output." : answer, reply.status() >= 400);
            });
        } catch (FetchException e) {
            return new Message.ToolResult(
                    call.id(),
                    e.isTooLarge()
                            ? "The tool answered with more than 16 KiB."
                            : "The tool's endpoint is not public, could not be reached, or took more than 15 s.",
                    true);
        }
    }

    Vault vault(String agentId, String skill) {
        return keys.vault("skill endpoint\n" + agentId + "\n" + skill);
    }

    private Fetcher.Request signed(Skill skill, String body) {
        String secret = vault(skill.agentId(), skill.name()).openText(Objects.requireNonNull(skill.sealedSecret()));
        return Signatures.post(
                Objects.requireNonNull(skill.endpointUrl()), Ids.next("msg"), clock.instant(), body, List.of(secret));
    }
}
