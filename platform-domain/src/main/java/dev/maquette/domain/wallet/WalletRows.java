package dev.maquette.domain.wallet;

import java.sql.Timestamp;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The stored wallets. All but {@link #accountOf} work on the account of the open transaction. */
@Component
class WalletRows {
    private final JdbcClient jdbc;
    private final Clock clock;

    WalletRows(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    Optional<String> accountOf(String address, @Nullable Long chainId) {
        return jdbc.sql("select * from account_of_wallet(?, ?::bigint)")
                .param(address)
                .param(chainId)
                .query(String.class)
                .optional();
    }

    /** Gives them oldest first. */
    List<Wallet> own() {
        return jdbc.sql("""
            select address, chain_type, chain_id, position = min(position) over () as is_primary, created_at
            from account_wallet where account_id = current_account() order by position\
            """).query(new DataClassRowMapper<>(Wallet.class)).list();
    }

    /** Adds a wallet, unless some account has it. */
    boolean add(Proofs.Proof proof) {
        // The unique index does not know that a key and a contract at one address are one wallet.
        jdbc.sql("select pg_advisory_xact_lock(hashtextextended(?, 0))")
                .param("wallet " + proof.address())
                .query()
                .singleRow();
        if (accountOf(proof.address(), proof.chainId()).isPresent()) {
            return false;
        }
        jdbc.sql("""
            insert into account_wallet (account_id, address, chain_type, chain_id, created_at)
            values (current_account(), ?, ?, ?, ?)\
            """)
                .params(proof.address(), proof.type().name())
                .param(proof.chainId())
                .param(Timestamp.from(clock.instant()))
                .update();
        return true;
    }

    void remove(String address) {
        jdbc.sql("delete from account_wallet where account_id = current_account() and address = ?")
                .param(address)
                .update();
    }
}
