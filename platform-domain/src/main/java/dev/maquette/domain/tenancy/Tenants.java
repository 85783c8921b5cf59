package dev.maquette.domain.tenancy;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** A workspace's standing, for the signed and sealed credentials that no look-up precedes. */
@Component
public class Tenants {
    private final Transactions transactions;
    private final JdbcClient jdbc;

    Tenants(Transactions transactions, JdbcClient jdbc) {
        this.transactions = transactions;
        this.jdbc = jdbc;
    }

    /** Tells whether a workspace is neither suspended nor deleted. */
    public boolean isServed(String workspaceId) {
        return transactions.in(
                workspaceId,
                () -> jdbc.sql(
                                "select exists (select from workspace where suspended_at is null and deleted_at is null)")
                        .query(Boolean.class)
                        .single());
    }
}
