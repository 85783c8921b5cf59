package dev.maquette.domain.agent;

import dev.maquette.domain.asset.Visibility;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.secret.Ids;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An agent, as its workspace keeps it. */
@Entity
class Agent {
    @Id
    private String id;

    private String workspaceId;
    private String name;
    private String description;

    @Enumerated(EnumType.STRING)
    private Visibility visibility = Visibility.PRIVATE;

    private @Nullable String avatarId;
    private String manifest = "{}";

    @SuppressWarnings("unused") // Read by public_agent.
    private String publicManifest = "{}";

    private String animations = "[]";
    private String embedPolicy = EmbedPolicy.OPEN_AS_STORED;
    private String skillPolicy = Json.write(SkillPolicy.OWNED);

    @SuppressWarnings("unused") // Read by the repository.
    private @Nullable String defaultFor;

    private long revision;
    private Instant createdAt;
    private Instant updatedAt;

    @SuppressWarnings("unused")
    private @Nullable Instant deletedAt;

    protected Agent() {}

    /** Makes one that is called, and described, as its manifest says unless the input says otherwise. */
    Agent(String workspaceId, AgentInput input, @Nullable String defaultFor, Instant now) {
        Manifest given = input.checkedManifest().orElseGet(Manifest::empty);
        this.id = Ids.next("agnt");
        this.workspaceId = workspaceId;
        this.name = Optional.ofNullable(input.name())
                .or(() -> given.textAt("/name"))
                .filter(text -> !text.isBlank())
                .orElseThrow(() -> Refusal.invalid("name", "is required"));
        this.description = given.textAt("/description").orElse("");
        this.defaultFor = defaultFor;
        this.createdAt = now;
        this.updatedAt = now;
    }

    /** Applies what the input sets, but for the avatar. */
    void describe(AgentInput input) {
        name = Objects.requireNonNullElse(input.name(), name).strip();
        description = Objects.requireNonNullElse(input.description(), description);
        visibility = Objects.requireNonNullElse(input.visibility(), visibility);
        input.checkedManifest().ifPresent(given -> {
            manifest = given.json().toString();
            publicManifest = given.forStrangers().json().toString();
        });
        Optional.ofNullable(input.animations()).ifPresent(clips -> animations = Json.write(clips));
        Optional.ofNullable(input.skillPolicy()).ifPresent(policy -> skillPolicy = Json.write(policy));
    }

    void wear(@Nullable String avatar) {
        avatarId = avatar;
    }

    void allow(EmbedPolicy policy) {
        embedPolicy = Json.write(policy);
    }

    void delete(Instant now) {
        deletedAt = now;
    }

    void touch(Instant now) {
        revision++;
        updatedAt = now;
    }

    Persona persona() {
        return new Persona(
                id,
                workspaceId,
                name,
                description,
                visibility,
                avatarId,
                Manifest.stored(manifest),
                AgentClip.stored(animations),
                EmbedPolicy.stored(embedPolicy),
                Json.MAPPER.readValue(skillPolicy, SkillPolicy.class),
                revision,
                createdAt,
                updatedAt);
    }
}
