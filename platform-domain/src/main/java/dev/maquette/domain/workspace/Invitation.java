package dev.maquette.domain.workspace;

import dev.maquette.domain.access.Role;
import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.secret.Tokens;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An offer of a role to whoever has the token and the address's account, or a wallet's while there is none. */
@Entity
@SuppressWarnings("UnusedVariable") // Hibernate and queries read the fields.
class Invitation {
    static final Duration LIFETIME = Duration.ofDays(7);

    @Id
    private String id;

    private String workspaceId;
    private String email;

    @Enumerated(EnumType.STRING)
    private Role role;

    private String tokenHash;
    private String invitedBy;
    private Instant createdAt;
    private Instant expiresAt;

    protected Invitation() {}

    Invitation(String workspaceId, String email, Role role, String token, String invitedBy, Instant now) {
        this.id = Ids.next("inv");
        this.workspaceId = workspaceId;
        this.email = email;
        this.role = role;
        this.tokenHash = Tokens.hash(token);
        this.invitedBy = invitedBy;
        this.createdAt = now;
        this.expiresAt = now.plus(LIFETIME);
    }

    Role role() {
        return role;
    }

    String email() {
        return email;
    }

    InvitationSummary summary(@Nullable String token, @Nullable String url) {
        return new InvitationSummary(id, email, role, invitedBy, createdAt, expiresAt, token, url);
    }
}
