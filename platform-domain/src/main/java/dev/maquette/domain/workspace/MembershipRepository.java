package dev.maquette.domain.workspace;

import dev.maquette.domain.access.Role;
import org.springframework.data.jpa.repository.JpaRepository;

interface MembershipRepository extends JpaRepository<Membership, Membership.Key> {
    long countByWorkspaceId(String workspaceId);

    long countByWorkspaceIdAndRole(String workspaceId, Role role);
}
