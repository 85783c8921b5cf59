package dev.maquette.domain.provider;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Role;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.agent.Manifest;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.secret.Vault;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.Pattern;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Keeps workspaces' own keys, and finds the connection that a workspace uses: its own, or else the operator's. */
@Service
public class Providers {
    /** A workspace's own account with a provider. */
    @Schema(name = "ProviderInput", description = "A workspace's own account with a provider.")
    public record Input(
            @Schema(
                    description =
                            "Stored encrypted, and never shown again. Only an `openai` server with a `base_url` may go without.",
                    example = "sk-ant-example")
            @Pattern(
                    regexp = "\\s*" + Connection.KEY_FORM + "\\s*",
                    message = "must be up to 1000 ASCII characters, without spaces")
            @Nullable
            String apiKey,

            @Schema(
                    description = "For `openai`: any server that speaks its API. It must have a public address.",
                    example = "https://llm.example.com/v1")
            @Pattern(
                    regexp = "https?://[^/?#@\\s]{1,300}(/[^?#\\s]{0,500})?",
                    message = "must be an http or https URL with no password or query")
            @Nullable
            String baseUrl,

            @Schema(description = "The language model of agents that name none.", example = "claude-sonnet-4-6")
            @Pattern(regexp = Manifest.NAME_FORM, message = "must be a model's name")
            @Nullable
            String model) {}

    /** What a workspace has of a provider. */
    @Schema(name = "Provider", description = "What a workspace has of one provider.")
    public record Card(
            @Schema(description = "The provider.") Provider provider,

            @Schema(description = "Whose account is used: `workspace`, `instance` or `none`.", example = "workspace")
            String source,

            @Schema(description = "The last characters of the workspace's key.", example = "x7Qa") @Nullable
            String keyHint,

            @Schema(description = "The workspace's own server.") @Nullable
            String baseUrl,

            @Schema(description = "The workspace's default model.") @Nullable
            String model) {}

    private record Row(
            byte @Nullable [] sealedKey,
            @Nullable String keyHint,
            @Nullable String baseUrl,
            @Nullable String model) {}

    private final Map<Provider, Connection> operators = new EnumMap<>(Provider.class);
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final SecretKeys keys;
    private final Audit audit;
    private final Clock clock;

    Providers(
            Settings settings, Transactions transactions, JdbcClient jdbc, SecretKeys keys, Audit audit, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.keys = keys;
        this.audit = audit;
        this.clock = clock;
        for (Provider provider : Provider.values()) {
            operators.put(provider, Connection.ofOperator(settings, provider));
        }
    }

    public Optional<Connection> connection(String workspaceId, Provider provider) {
        return row(workspaceId, provider)
                .map(own -> new Connection(
                        provider,
                        Objects.requireNonNullElse(
                                own.baseUrl(),
                                provider == Provider.OPENAI
                                        ? provider.home()
                                        : operator(provider).baseUrl()),
                        own.sealedKey() == null
                                ? null
                                : vault(workspaceId, provider).openText(own.sealedKey()),
                        own.model(),
                        false,
                        own.baseUrl() == null))
                .or(() -> ofInstance(provider));
    }

    public Optional<Connection> ofInstance(Provider provider) {
        return Optional.of(operator(provider)).filter(Connection::isSetUp);
    }

    public List<Card> list(Caller caller) {
        String workspaceId = caller.require(Scope.AGENTS_READ);
        return Stream.of(Provider.values())
                .map(provider -> card(workspaceId, provider))
                .toList();
    }

    public Card set(Caller caller, String name, Input input) {
        String workspaceId = requireAdmin(caller);
        Provider provider = named(name);
        Inputs.check(input);
        String key = input.apiKey() == null ? null : input.apiKey().strip();
        String url = input.baseUrl();
        if (url != null && provider != Provider.OPENAI) {
            throw Refusal.invalid("base_url", "can be set only for openai");
        }
        if (url == null && key == null) {
            throw Refusal.invalid("api_key", "is required");
        }
        transactions.run(workspaceId, () -> {
            jdbc.sql("""
                    insert into provider_key values (?, ?, ?, ?, ?, ?, ?)
                    on conflict (workspace_id, provider) do update set sealed_key = excluded.sealed_key, key_hint = excluded.key_hint,
                        base_url = excluded.base_url, model = excluded.model, updated_at = excluded.updated_at""")
                    .params(workspaceId, provider.name())
                    .param(key == null ? null : vault(workspaceId, provider).sealText(key))
                    .param(key == null || key.length() < 16 ? null : key.substring(key.length() - 4))
                    .param(url == null ? null : provider.baseUrl(url))
                    .param(input.model())
                    .param(Timestamp.from(clock.instant()))
                    .update();
            audit.record(caller, "provider.set", name);
        });
        return card(workspaceId, provider);
    }

    public void remove(Caller caller, String name) {
        transactions.run(requireAdmin(caller), () -> {
            if (jdbc.sql("delete from provider_key where provider = ?")
                            .param(named(name).name())
                            .update()
                    > 0) {
                audit.record(caller, "provider.removed", name);
            }
        });
    }

    private static String requireAdmin(Caller caller) {
        String workspaceId = caller.require(Scope.AGENTS_WRITE);
        if (!caller.requireSeat().role().atLeast(Role.ADMIN)) {
            // Whoever chooses the server reads every conversation.
            throw new Refusal(ErrorCode.FORBIDDEN, "Only an admin or owner may set providers.");
        }
        return workspaceId;
    }

    private static Provider named(String name) {
        return Stream.of(Provider.values())
                .filter(provider -> provider.toString().equals(name))
                .findFirst()
                .orElseThrow(
                        () -> new Refusal(ErrorCode.NOT_FOUND, "The providers are anthropic, openai and elevenlabs."));
    }

    private Card card(String workspaceId, Provider provider) {
        return row(workspaceId, provider)
                .map(own -> new Card(provider, "workspace", own.keyHint(), own.baseUrl(), own.model()))
                .orElseGet(() ->
                        new Card(provider, ofInstance(provider).isPresent() ? "instance" : "none", null, null, null));
    }

    private Connection operator(Provider provider) {
        return Objects.requireNonNull(operators.get(provider));
    }

    private Optional<Row> row(String workspaceId, Provider provider) {
        return transactions.in(
                workspaceId,
                () -> jdbc.sql("select * from provider_key where provider = ?")
                        .param(provider.name())
                        .query(Row.class)
                        .optional());
    }

    private Vault vault(String workspaceId, Provider provider) {
        return keys.vault("provider key\n" + workspaceId + "\n" + provider);
    }
}
