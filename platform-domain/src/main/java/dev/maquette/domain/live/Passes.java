package dev.maquette.domain.live;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Seat;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Tenant;
import dev.maquette.domain.tenancy.Tenants;
import dev.maquette.domain.tenancy.Transactions;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.Objects;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Finds out whether a credential that was once good still is, and what its holder's standing is now. */
@Service
public class Passes {
    private static final String STANDING = """
            select w.id as workspace_id, m.role, w.suspended_at is not null as suspended, p.requests_per_minute
            from workspace w
            join membership m on m.workspace_id = w.id and m.account_id = :account
            join plan p on p.name = w.plan
            where w.deleted_at is null
              and (exists (select from account_session where id = :id and expires_at > :now)
                or exists (select from api_key
                           where id = :id and revoked_at is null and (expires_at is null or expires_at > :now))
                or exists (select from oauth_grant where id = :id and expires_at > :now))
              and (:hash = '' or exists (select from oauth_token where token_hash = :hash and expires_at > :now))""";

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Tenants tenants;
    private final Clock clock;

    Passes(Transactions transactions, JdbcClient jdbc, Tenants tenants, Clock clock) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.tenants = tenants;
        this.clock = clock;
    }

    /** Gives the holder of a pass as they stand now, or refuses one that has ended. {@code holder} is how they began. */
    public Caller renew(Pass pass, Caller holder) {
        if (pass.visit() != null && !tenants.isServed(pass.visit().workspaceId())) {
            throw ended();
        }
        return pass.accountId() == null ? holder : member(pass, holder.address());
    }

    Caller member(Pass pass, String address) {
        String accountId = Objects.requireNonNull(pass.accountId());
        Seat seat = transactions
                .as(
                        new Tenant(pass.workspaceId(), accountId),
                        () -> jdbc.sql(STANDING)
                                .param("account", accountId)
                                .param("id", pass.credentialId())
                                .param("hash", Objects.requireNonNullElse(pass.accessTokenHash(), ""))
                                .param("now", Timestamp.from(clock.instant()))
                                .query((row, number) -> Seat.of(row))
                                .optional())
                .orElseThrow(Passes::ended);
        return new Caller(pass.kind(), accountId, pass.credentialId(), seat, pass.scopes(), address);
    }

    private static Refusal ended() {
        return new Refusal(
                ErrorCode.UNAUTHORIZED, "The credential behind this socket has ended or was revoked. Get a new one.");
    }
}
