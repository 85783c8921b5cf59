package dev.maquette.domain.account;

import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

interface SessionRepository extends JpaRepository<AccountSession, String> {
    @Modifying
    @Query("delete from AccountSession where id = ?1")
    void end(String id);

    @Modifying
    @Query("delete from AccountSession where accountId = ?1")
    void endAll(String accountId);

    @Modifying
    @Query("delete from AccountSession where accountId = ?1 and id <> ?2")
    void endOthers(String accountId, String keptId);

    @Modifying
    @Query("delete from AccountSession where accountId = ?1 and id <> ?2 and walletAddress = ?3")
    void endOthersOfWallet(String accountId, String keptId, String walletAddress);

    /** Ends the sign-ins of apps too: the current account's OAuth grants, in all its workspaces. */
    @Query(value = "select true from disconnect_own_apps()", nativeQuery = true)
    boolean disconnectApps();
}
