package dev.maquette.storage.database;

import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Transactions;
import java.sql.ResultSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcOperations;
import org.springframework.jdbc.core.PreparedStatementCallback;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.RowMapperResultSetExtractor;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;

/** The one place that tells Postgres whose rows a transaction may see. */
@Component
class TenantTransactions implements Transactions {
    private static final ThreadLocal<Tenant> CURRENT = new ThreadLocal<>();

    private record Question(@Nullable String workspaceId, String query, RowMapper<?> mapper, List<String> parameters) {}

    private final PlatformTransactionManager transactions;
    private final JdbcClient jdbc;
    private final JdbcOperations statements;
    private final SharedReads<Question, List<?>> shared = new SharedReads<>();

    TenantTransactions(PlatformTransactionManager transactions, JdbcClient jdbc, JdbcOperations statements) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.statements = statements;
    }

    @Override
    public <T> T as(Tenant tenant, Supplier<T> work) {
        Tenant outer = CURRENT.get();
        if (outer != null) {
            if (!outer.covers(tenant)) {
                // Hibernate's session would hand one tenant's entities to the other without asking Postgres.
                throw new IllegalStateException("A transaction of " + outer + " cannot do work for " + tenant);
            }
            return work.get();
        }
        TransactionStatus transaction = transactions.getTransaction(TransactionDefinition.withDefaults());
        T result;
        try {
            confineTo(tenant);
            CURRENT.set(tenant);
            result = work.get();
        } catch (RuntimeException | Error failure) {
            rollBack(transaction, failure);
            throw failure;
        } finally {
            CURRENT.remove();
        }
        transactions.commit(transaction);
        return result;
    }

    /** On a broken connection the rollback fails too, and must not hide the cause. */
    private void rollBack(TransactionStatus transaction, Throwable cause) {
        try {
            transactions.rollback(transaction);
        } catch (RuntimeException e) {
            cause.addSuppressed(e);
        }
    }

    @Override
    @SuppressWarnings("unchecked") // The mapper is part of the question.
    public <T> List<T> read(@Nullable String workspaceId, String query, RowMapper<T> mapper, String... parameters) {
        Supplier<List<T>> plainly = () -> statements.query(query, mapper, (Object[]) parameters);
        if (CURRENT.get() != null) {
            return as(new Tenant(workspaceId, null), plainly);
        }
        return (List<T>) shared.get(
                new Question(workspaceId, query, mapper, List.of(parameters)),
                () -> List.copyOf(
                        workspaceId == null ? plainly.get() : confined(workspaceId, query, mapper, parameters)));
    }

    /**
     * Statements that are sent together form one transaction. The driver would part them only to learn the type of a
     * parameter, which it knows of a string.
     */
    private <T> List<T> confined(String workspaceId, String query, RowMapper<T> mapper, String... parameters) {
        PreparedStatementCallback<List<T>> both = statement -> {
            statement.setString(1, workspaceId);
            for (int index = 0; index < parameters.length; index++) {
                statement.setString(index + 2, parameters[index]);
            }
            statement.execute();
            statement.getMoreResults();
            try (ResultSet rows = statement.getResultSet()) {
                return new RowMapperResultSetExtractor<>(mapper).extractData(rows);
            }
        };
        return statements.execute("select set_config('maquette.workspace_id', ?, true); " + query, both);
    }

    /** The settings are local to the transaction, so a pooled connection carries nothing over. */
    private void confineTo(Tenant tenant) {
        if (!tenant.equals(Tenant.NONE)) {
            jdbc.sql("select set_config('maquette.workspace_id', ?, true), set_config('maquette.account_id', ?, true)")
                    .param(Objects.requireNonNullElse(tenant.workspaceId(), ""))
                    .param(Objects.requireNonNullElse(tenant.accountId(), ""))
                    .query()
                    .singleRow();
        }
    }
}
