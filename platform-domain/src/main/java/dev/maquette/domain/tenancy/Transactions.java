package dev.maquette.domain.tenancy;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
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

    /**
     * Runs one query as a workspace, in one round trip where a transaction takes three, or joins an open transaction.
     * Equal reads at one time may get the same objects, so nobody may change them; none gets rows older than its call.
     *
     * @param workspaceId null for public views and definer functions
     * @param mapper one that captures nothing, or no two reads are equal
     */
    <T> List<T> read(@Nullable String workspaceId, String query, RowMapper<T> mapper, String... parameters);

    /** Runs work that needs only public views and definer functions. */
    default <T> T withoutTenant(Supplier<T> work) {
        return as(Tenant.NONE, work);
    }
}
