package dev.maquette.domain.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.blob.Content;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.registry.HostedFiles;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Site;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.domain.upload.FileFormat;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.web3j.crypto.Hash;
import tools.jackson.databind.JsonNode;

/** Serves to anyone what an agent's workspace has published of it, as it was then, until the agent is deleted. */
@Service
public class PublishedFiles implements HostedFiles {
    private static final Pattern NAME = Pattern.compile("([0-9a-f]{64})\\.(json|glb|png)");
    private static final Pattern FILE_PATH =
            Pattern.compile("/api/agents/(agnt_[\\w-]{12})/published/[0-9a-f]{64}\\.json");

    /**
     * What an agent's own page shows.
     *
     * @param tokenPath the page of its oldest token, if it has one
     */
    public record Page(
            String name,
            String description,
            @Nullable String picturePath,
            @Nullable String tokenPath) {}

    private final Claims claims;
    private final Blobs blobs;
    private final Transactions transactions;
    private final Site site;

    PublishedFiles(Claims claims, Blobs blobs, Transactions transactions, Site site) {
        this.claims = claims;
        this.blobs = blobs;
        this.transactions = transactions;
        this.site = site;
    }

    static String path(String agentId, String sha256, String extension) {
        return "/api/agents/" + agentId + "/published/" + sha256 + "." + extension;
    }

    /** Gives a registration file with its hash as its tag. */
    static Download json(byte[] file) {
        return new Download(
                Content.of(file),
                "application/json",
                "registration.json",
                HexFormat.of().formatHex(Hash.sha256(file)),
                true);
    }

    public Download get(String agentId, String name) {
        Matcher parts = NAME.matcher(name);
        if (!parts.matches()) {
            throw missing();
        }
        String sha256 = parts.group(1);
        Optional<Download> found = switch (parts.group(2)) {
            case "glb" -> blob(agentId, "model_sha256", sha256, FileFormat.GLB.contentType(), "agent.glb");
            case "png" -> blob(agentId, "picture_sha256", sha256, "image/png", "agent.png");
            default -> registrationFile(agentId, path(agentId, sha256, "json")).map(PublishedFiles::json);
        };
        return found.orElseThrow(PublishedFiles::missing);
    }

    @Override
    public boolean isOurs(String uri) {
        return pathIn(uri).isPresent();
    }

    @Override
    public Optional<byte[]> read(String uri) {
        return pathIn(uri).flatMap(path -> registrationFile(path.group(1), path.group()));
    }

    private Optional<Matcher> pathIn(String uri) {
        return uri.startsWith(site.publicUrl())
                ? Optional.of(FILE_PATH.matcher(uri.substring(site.publicUrl().length())))
                        .filter(Matcher::matches)
                : Optional.empty();
    }

    public Optional<Page> page(String agentId) {
        String tokenPath = claims.standing(agentId).stream()
                .findFirst()
                .map(claim -> claim.token().page())
                .orElse(null);
        return transactions
                .read(
                        null,
                        "select file, picture_sha256 from public_publication where agent_id = ? order by prepared_at"
                                + " desc limit 1",
                        (row, number) -> {
                            JsonNode file = Json.readObject(row.getString(1));
                            String picture = row.getString(2);
                            return new Page(
                                    file.path("name").asString(),
                                    file.path("description").asString(),
                                    picture == null ? null : path(agentId, picture, "png"),
                                    tokenPath);
                        },
                        agentId)
                .stream()
                .findFirst();
    }

    /** The tokens are filled in as they stand now, which spares the owner a second transaction. */
    private Optional<byte[]> registrationFile(String agentId, String path) {
        return transactions
                .read(
                        null,
                        "select file from public_publication where agent_id = ? and strpos(uri, ?) > 0 limit 1",
                        (row, number) -> row.getString(1),
                        agentId,
                        path)
                .stream()
                .findFirst()
                .map(file -> RegistrationFile.naming(
                        Json.readObject(file),
                        claims.standing(agentId).stream().map(Claim::token).toList()))
                .map(file -> file.toString().getBytes(UTF_8));
    }

    private Optional<Download> blob(String agentId, String column, String sha256, String contentType, String filename) {
        return transactions
                .read(
                        null,
                        "select workspace_id from public_publication where agent_id = ? and " + column + " = ? limit 1",
                        (row, number) -> row.getString(1),
                        agentId,
                        sha256)
                .stream()
                .findFirst()
                .map(workspaceId -> new Download(
                        blobs.content(new BlobId(workspaceId, sha256)), contentType, filename, sha256, true));
    }

    private static Refusal missing() {
        return new Refusal(ErrorCode.NOT_FOUND, "No such file has been published, or its agent has been deleted.");
    }
}
