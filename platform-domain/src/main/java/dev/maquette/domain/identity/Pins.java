package dev.maquette.domain.identity;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.asset.Bodies;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.ipfs.Ipfs;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.tenancy.Transactions;
import io.swagger.v3.oas.annotations.media.Schema;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Publishes a workspace's files on IPFS. Nothing is ever unpinned: a token may name the file, and others may have it. */
@Service
public class Pins {
    private static final String KEY = "source_id = ? and version = ? and sha256 = ?";

    /** A request to pin. */
    @Schema(name = "PinRequest", description = "The terms of pinning.")
    public record Request(
            @Schema(description = "Says that you may hand out a model whose VRM licence forbids it.", example = "false")
            @JsonAlias("acknowledgeLicense")
            @Nullable
            Boolean acknowledgeLicense) {}

    /** One pinned version of an avatar. */
    @Schema(description = "A version of an avatar on IPFS.")
    public record Pin(
            @Schema(description = "The avatar.", example = "avtr_Zk3v9QxT1bLw")
            String avatarId,

            @Schema(description = "The version whose GLB was pinned.", example = "1")
            int version,

            @Schema(
                    description = "The content id.",
                    example = "bafkreiepinbumzepnoln7co5vea4kf3lcctnqolb3u6bvsellgznymt2uq")
            String cid,

            @Schema(description = "`ipfs://` and the content id.")
            String uri,

            @Schema(description = "Where a browser can load it, if the instance names a gateway.") @Nullable
            String gatewayUrl,

            @Schema(description = "The GLB's size.", example = "1048576")
            long sizeBytes,

            @Schema(description = "When it was first pinned.")
            Instant pinnedAt) {}

    /** An avatar's pins. */
    @Schema(description = "An avatar's pinned versions, newest first.")
    public record PinList(List<Pin> pins, long total, int limit, int offset) {}

    private final Ipfs ipfs;
    private final Bodies bodies;
    private final PublishedBytes published;
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Audit audit;
    private final Clock clock;

    Pins(
            Ipfs ipfs,
            Bodies bodies,
            PublishedBytes published,
            Transactions transactions,
            JdbcClient jdbc,
            Audit audit,
            Clock clock) {
        this.ipfs = ipfs;
        this.bodies = bodies;
        this.published = published;
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.audit = audit;
        this.clock = clock;
    }

    /** Pins the version that is served. It is sent each time, which mends a node that has lost it. */
    public Pin pin(Caller caller, String avatarId, Request request) {
        String workspaceId = caller.require(Scope.AVATARS_WRITE);
        boolean shared = bodies.requireOwn(workspaceId, avatarId);
        if (!ipfs.canPin()) {
            throw Ipfs.absent();
        }
        if (!shared) {
            // Whoever learns the content id can download the model.
            caller.require(Scope.AVATARS_READ);
        }
        published.pace(workspaceId);
        Bodies.Release release =
                bodies.release(workspaceId, avatarId, Boolean.TRUE.equals(request.acknowledgeLicense()));
        Download model = bodies.model(release.body(), avatarId + ".glb");
        String cid = send(workspaceId, avatarId, release.version(), model);
        return transactions.in(workspaceId, () -> {
            audit.record(caller, "avatar.pinned", avatarId, cid);
            return jdbc.sql("select * from ipfs_pin where " + KEY)
                    .params(avatarId, release.version(), model.tag())
                    .query(this::read)
                    .single();
        });
    }

    public PinList list(Caller caller, String avatarId, Paging paging) {
        String workspaceId = caller.require(Scope.AVATARS_READ);
        bodies.requireOwn(workspaceId, avatarId);
        List<Pin> all = transactions.in(
                workspaceId,
                () -> jdbc.sql("select * from ipfs_pin where source_id = ? and cid is not null order by version desc")
                        .param(avatarId)
                        .query(this::read)
                        .list());
        return new PinList(paging.of(all), all.size(), paging.limit(), paging.offset());
    }

    /** Gives the URI of one of an agent's files, whose tag is its hash. It is sent only the first time. */
    String uriOf(String workspaceId, String agentId, Download file) {
        return "ipfs://"
                + transactions
                        .in(
                                workspaceId,
                                () -> jdbc.sql("select cid from ipfs_pin where cid is not null and " + KEY)
                                        .params(agentId, 0, file.tag())
                                        .query(String.class)
                                        .optional())
                        .orElseGet(() -> send(workspaceId, agentId, 0, file));
    }

    /** The row comes first, so that files which are sent at the same time are all counted. */
    private String send(String workspaceId, String sourceId, int version, Download file) {
        transactions.run(workspaceId, () -> published.within(workspaceId, () -> write(sourceId, version, file, null)));
        String cid;
        try {
            cid = ipfs.pin(file.filename(), file.contentType(), file.content());
        } catch (RuntimeException e) {
            transactions.run(
                    workspaceId,
                    () -> jdbc.sql("delete from ipfs_pin where cid is null and " + KEY)
                            .params(sourceId, version, file.tag())
                            .update());
            throw e;
        }
        transactions.run(workspaceId, () -> write(sourceId, version, file, cid));
        return cid;
    }

    private void write(String sourceId, int version, Download file, @Nullable String cid) {
        jdbc.sql("""
            insert into ipfs_pin (workspace_id, source_id, version, sha256, size_bytes, created_at, cid)
            values (current_workspace(), ?, ?, ?, ?, ?, ?)
            on conflict (workspace_id, source_id, version, sha256)
            do update set cid = coalesce(excluded.cid, ipfs_pin.cid)\
            """)
                .params(sourceId, version, file.tag(), file.content().size(), Timestamp.from(clock.instant()))
                .param(cid)
                .update();
    }

    private Pin read(ResultSet row, int number) throws SQLException {
        String cid = row.getString("cid");
        return new Pin(
                row.getString("source_id"),
                row.getInt("version"),
                cid,
                "ipfs://" + cid,
                ipfs.gatewayUrl(cid).orElse(null),
                row.getLong("size_bytes"),
                row.getTimestamp("created_at").toInstant());
    }
}
