package dev.maquette.domain.account;

import jakarta.persistence.LockModeType;
import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

interface AccountRepository extends JpaRepository<Account, String> {
    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Account getLockedById(String id);

    @Query(value = "select * from account_of_email(?1)", nativeQuery = true)
    Optional<String> idOfEmail(String email);

    @Modifying
    @Query(value = "delete from account_wallet where account_id = ?1", nativeQuery = true)
    void unlinkWallets(String id);

    @Query(value = "select any_account_exists()", nativeQuery = true)
    boolean anyExists();
}
