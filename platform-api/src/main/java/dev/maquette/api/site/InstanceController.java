package dev.maquette.api.site;

import dev.maquette.api.http.Metered;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.health.Health;
import dev.maquette.domain.ipfs.Ipfs;
import dev.maquette.domain.mail.Mail;
import dev.maquette.domain.plan.Plans;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.signup.Signup;
import dev.maquette.domain.signup.SignupMode;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Facts about the instance. */
@RestController
@Tag(name = "Instance", description = "Health and public configuration.")
class InstanceController {
    @Schema(name = "Health", description = "The instance can serve requests.")
    record Status(
            @Schema(description = "Always `ok`; an instance that cannot serve answers 503.", example = "ok")
            String status) {}

    @Schema(description = "What a client needs to know before it signs in.")
    record Config(
            @Schema(
                    description = "The address that links and signed URLs start with.",
                    example = "http://localhost:8080")
            String publicUrl,

            @Schema(description = "Whether anyone may register.", example = "open")
            SignupMode signup,

            @Schema(description = "Whether reset links and invitations are mailed.", example = "false")
            boolean mail,

            @Schema(description = "Whether files can be pinned to IPFS.", example = "false")
            boolean ipfsEnabled,

            @Schema(description = "The plan of new workspaces.", example = "team")
            String defaultPlan,

            @Schema(description = "The scopes that a key can have.", example = "[\"avatars:read\", \"profile\"]")
            List<Scope> scopes,

            @Schema(description = "The chains that the operator has configured. There is none by default.")
            List<ChainConfig> chains) {}

    @Schema(description = "A chain that the instance can read.")
    record ChainConfig(
            @Schema(description = "Its EIP-155 id.", example = "8453")
            long id,

            @Schema(description = "Its name.", example = "Base")
            String name,

            @Schema(description = "Whether it is a test network.", example = "false")
            boolean testnet,

            @Schema(description = "Its block explorer.", example = "https://basescan.org") @Nullable
            String explorerUrl,

            @Schema(description = "The address of its ERC-8004 identity registry. Without one, it has no agents.")
            @Nullable
            String identityRegistry,

            @Schema(description = "The address of its reputation registry.") @Nullable
            String reputationRegistry,

            @Schema(description = "The address of its validation registry.") @Nullable
            String validationRegistry) {
        static ChainConfig of(Chain chain) {
            return new ChainConfig(
                    chain.id(),
                    chain.name(),
                    chain.testnet(),
                    chain.explorerUrl(),
                    chain.identityRegistry(),
                    chain.reputationRegistry(),
                    chain.validationRegistry());
        }
    }

    private final Health health;
    private final Config config;

    InstanceController(
            Health health, Site site, Signup signup, Mail mail, Ipfs ipfs, Settings settings, Chains chains) {
        this.health = health;
        this.config = new Config(
                site.publicUrl(),
                signup.mode(),
                mail.available(),
                ipfs.canPin(),
                Plans.defaultName(settings),
                List.of(Scope.values()),
                chains.all().stream().map(ChainConfig::of).toList());
    }

    @GetMapping("/health")
    @Access(anonymous = true, refusals = ErrorCode.UNAVAILABLE)
    @Operation(
            operationId = "getHealth",
            summary = "Check the instance",
            description =
                    "Answers 200 while the database can be reached. It takes no credential and has no rate limit.")
    Status health() {
        health.check();
        return new Status("ok");
    }

    @GetMapping("/api/config")
    @Metered(Metered.Traffic.MEDIA)
    @Access(anonymous = true)
    @Operation(
            operationId = "getConfig",
            summary = "Read the public configuration",
            description = "Says how this instance is set up. Any site may read it.")
    Config config() {
        return config;
    }
}
