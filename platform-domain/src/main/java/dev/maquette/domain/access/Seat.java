package dev.maquette.domain.access;

import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import java.sql.ResultSet;
import java.sql.SQLException;

/** The workspace in which a caller acts, and their present standing in it. */
public record Seat(String workspaceId, Role role, boolean suspended, int requestsPerMinute) {
    /** Reads the columns that every credential's look-up function returns. */
    public static Seat of(ResultSet row) throws SQLException {
        return new Seat(
                row.getString("workspace_id"),
                Role.valueOf(row.getString("role")),
                row.getBoolean("suspended"),
                row.getInt("requests_per_minute"));
    }

    /** Refuses all below an admin, and gives the workspace's id. {@code things} are what is being managed. */
    public String requireAdmin(String things) {
        if (!role.atLeast(Role.ADMIN)) {
            throw new Refusal(ErrorCode.FORBIDDEN, things + " are managed by admins, and your role is " + role + ".");
        }
        return workspaceId;
    }

    /** Gives the answer to work in a suspended workspace. */
    public static Refusal suspension() {
        return new Refusal(
                ErrorCode.WORKSPACE_SUSPENDED, "This workspace is suspended. Ask the operator of this instance.");
    }
}
