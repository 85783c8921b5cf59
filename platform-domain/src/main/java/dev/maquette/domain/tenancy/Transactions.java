package dev.maquette.domain.tenancy;

import java.util.List;
import java.util.function.Supplier;
import org.springframework.jdbc.core.RowMapper;

/**
 * Runs work in a transaction that Postgres confines to one tenant. Any exception rolls it back. A nested call joins
 * the outer transaction, and may not name another tenant. Outside these methods, tenant tables look empty.
 */
public interface Transactions {
    <T> T as(Tenant tenant, Supplier<T> work);

    default void runAs(Tenant tenant, Runnable work) {
        as(tenant, () -> {
            work.run();
            return true;
        });
    }

    default <T> T in(String workspaceId, Supplier<T> work) {
        return as(new Tenant(workspaceId, null), work);
    }

    default void run(String workspaceId, Runnable work) {
        runAs(new Tenant(workspaceId, null), work);
    }

    /** Runs one query as a workspace, in one round trip where a transaction takes three. It joins an open one. */
    <T> List<T> read(String workspaceId, String query, RowMapper<T> mapper, String... parameters);

    /** Runs work that needs only public views and definer functions. */
    default <T> T withoutTenant(Supplier<T> work) {
        return as(Tenant.NONE, work);
    }
}
