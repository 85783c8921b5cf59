package dev.maquette.domain.identity;

import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.plan.Plan;
import dev.maquette.domain.plan.Plans;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Bounds what a workspace publishes. Such a file outlives its avatar, so the cap on stored avatars would not. */
@Component
class PublishedBytes {
    private static final Budget PACE = Budget.perMinute("pins and prepared registrations", 30);

    private final JdbcClient jdbc;
    private final Plans plans;
    private final RateLimits limits;

    PublishedBytes(JdbcClient jdbc, Plans plans, RateLimits limits) {
        this.jdbc = jdbc;
        this.plans = plans;
        this.limits = limits;
    }

    void pace(String workspaceId) {
        limits.spend(PACE, workspaceId, 1);
    }

    /** Makes a change within the workspace's transaction, and refuses it if it adds bytes beyond the plan's. */
    void within(String workspaceId, Runnable change) {
        Plan plan = plans.lock(workspaceId);
        long before = total();
        change.run();
        if (total() > Math.max(before, plan.maxStorageBytes())) {
            throw new Refusal(
                    ErrorCode.PLAN_LIMIT,
                    "The " + plan.name() + " plan publishes " + plan.maxStorageBytes() + " bytes, and with " + before
                            + " published this does not fit. Ask the operator for a larger plan.");
        }
    }

    private long total() {
        return jdbc.sql("""
            select coalesce(sum(size_bytes), 0) from (
                select sha256, size_bytes from ipfs_pin
                union
                select sha256, size_bytes from blob
                where sha256 in (select unnest(array[model_sha256, picture_sha256]) from publication)) files\
            """).query(Long.class).single();
    }
}
