package dev.maquette.domain.agent;

import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Query;

interface AgentRepository extends JpaRepository<Agent, String> {
    @Lock(LockModeType.PESSIMISTIC_WRITE)
    @Query("from Agent where id = :id and deletedAt is null")
    Optional<Agent> lock(String id);

    Optional<Agent> findByDefaultForAndDeletedAtIsNull(String accountId);

    @Query("from Agent where workspaceId = ?1 and deletedAt is null order by createdAt desc, id limit ?2 offset ?3")
    List<Agent> live(String workspaceId, int limit, int offset);

    long countByWorkspaceIdAndDeletedAtIsNull(String workspaceId);
}
