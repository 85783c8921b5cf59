package dev.maquette.domain.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.Persona;
import dev.maquette.domain.asset.Bodies;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.ipfs.Ipfs;
import dev.maquette.domain.render.Renders;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.tenancy.Transactions;
import java.sql.Timestamp;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.ObjectNode;

/** Puts an agent's registration file, picture and model on IPFS, or where the instance has none, at lasting URLs. */
@Component
class Publisher {
    /** How many files are kept for an agent and a chain, besides the one that its token names. */
    private static final int KEPT = 20;

    /** What is to be published, and who is to sign for it. */
    record Order(
            Persona agent,
            Chain chain,
            List<Claim.Token> tokens,
            @Nullable String owner,
            boolean licenseAcknowledged) {}

    record Published(ObjectNode file, String uri, boolean onIpfs) {}

    /** An avatar's files: where they are, and the blobs that must last for that. */
    private record Look(
            @Nullable String model,
            @Nullable String picture,
            @Nullable String modelBlob,
            @Nullable String pictureBlob) {}

    private final Ipfs ipfs;
    private final Pins pins;
    private final PublishedBytes published;
    private final Bodies bodies;
    private final Renders renders;
    private final Blobs blobs;
    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final Audit audit;
    private final Site site;
    private final Clock clock;

    Publisher(
            Ipfs ipfs,
            Pins pins,
            PublishedBytes published,
            Bodies bodies,
            Renders renders,
            Blobs blobs,
            Transactions transactions,
            JdbcClient jdbc,
            Audit audit,
            Site site,
            Clock clock) {
        this.ipfs = ipfs;
        this.pins = pins;
        this.published = published;
        this.bodies = bodies;
        this.renders = renders;
        this.blobs = blobs;
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.audit = audit;
        this.site = site;
        this.clock = clock;
    }

    Published publish(Caller caller, Order order) {
        Persona agent = order.agent();
        published.pace(agent.workspaceId());
        Look look = look(caller, order);
        ObjectNode bare = RegistrationFile.of(site, order.chain(), agent, look.picture(), look.model());
        ObjectNode whole = RegistrationFile.naming(bare, order.tokens());
        // A file of ours gets its tokens as it is served, so they have no part in its URL.
        String text = (ipfs.canPin() ? whole : bare).toString();
        String uri = place(agent, PublishedFiles.json(text.getBytes(UTF_8)), "json");
        transactions.run(agent.workspaceId(), () -> {
            published.within(agent.workspaceId(), () -> keep(order, uri, text, look));
            audit.record(caller, "agent.published", agent.id(), uri);
        });
        return new Published(whole, uri, ipfs.canPin());
    }

    private Look look(Caller caller, Order order) {
        Persona agent = order.agent();
        String workspaceId = agent.workspaceId();
        String avatarId = agent.avatarId();
        if (avatarId == null || !bodies.exists(workspaceId, avatarId)) {
            // A query or a login in the owner's own URL may be a credential.
            String own = agent.manifest()
                    .textAt("/body/uri")
                    .filter(uri -> uri.matches("(https?|ipfs)://[^\\s?@]+"))
                    .orElse(null);
            return new Look(own, null, null, null);
        }
        Bodies.Body body = bodies.release(workspaceId, avatarId, order.licenseAcknowledged())
                .body();
        Download model = bodies.model(body, agent.id() + ".glb");
        String pictureBlob =
                blobs.store(workspaceId, renders.thumbnail(caller, body.model()).content());
        Download picture = new Download(
                blobs.content(new BlobId(workspaceId, pictureBlob)),
                "image/png",
                agent.id() + ".png",
                pictureBlob,
                true);
        String modelBlob = null;
        if (!ipfs.canPin()) {
            modelBlob = body.model().builtIn() ? blobs.store(workspaceId, model.content()) : model.tag();
        }
        return new Look(place(agent, model, "glb"), place(agent, picture, "png"), modelBlob, pictureBlob);
    }

    private String place(Persona agent, Download file, String extension) {
        return ipfs.canPin()
                ? pins.uriOf(agent.workspaceId(), agent.id(), file)
                : site.url(PublishedFiles.path(agent.id(), file.tag(), extension));
    }

    private void keep(Order order, String uri, String text, Look look) {
        String agentId = order.agent().id();
        jdbc.sql("""
            insert into publication
                (workspace_id, agent_id, chain_id, uri, file, prepared_at, owner_address, model_sha256, picture_sha256)
            values (current_workspace(), ?, ?, ?, ?, ?, ?, ?, ?)
            on conflict (workspace_id, agent_id, chain_id, uri) do update
            set prepared_at = excluded.prepared_at,
                owner_address = coalesce(excluded.owner_address, publication.owner_address)\
            """)
                .params(agentId, order.chain().id(), uri, text, Timestamp.from(clock.instant()))
                .param(order.owner())
                .param(look.modelBlob())
                .param(look.pictureBlob())
                .update();
        jdbc.sql("""
            delete from publication where agent_id = :agent and chain_id = :chain and uri in (
                select uri from publication
                where agent_id = :agent and chain_id = :chain
                  and uri not in (select uri from registration where agent_id = :agent)
                order by prepared_at desc offset :kept)\
            """)
                .param("agent", agentId)
                .param("chain", order.chain().id())
                .param("kept", KEPT)
                .update();
    }
}
