package dev.maquette.domain.oauth;

import dev.maquette.domain.access.Scope;
import dev.maquette.domain.secret.Tokens;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An app that may ask for tokens.
 *
 * @param id made by us, or the URL of the app's metadata document
 * @param home present for a workspace's own client
 */
public record OAuthClient(
        String id,
        String name,
        List<String> redirectUris,
        Proof proof,
        @Nullable Home home) {
    /** The ways in which a client shows who it is. A public one need not. */
    public record Proof(
            boolean isPublic,
            @Nullable String secretHash,
            @Nullable String jwksUri,
            @Nullable String jwks) {
        public boolean hasKeys() {
            return jwksUri != null || jwks != null;
        }
    }

    /** The one workspace in which a client works, and the most that it may do there. */
    public record Home(String workspaceId, List<Scope> scopes) {}

    static boolean isDocument(String id) {
        return id.startsWith("https://") || id.startsWith("http://");
    }

    /** Gives the host that vouches for a client's name, which only a metadata document has. */
    public static Optional<String> publisherOf(String id) {
        return Optional.of(id).filter(OAuthClient::isDocument).map(RedirectUris::destination);
    }

    boolean hasSecret(String secret) {
        return proof.secretHash() != null
                && MessageDigest.isEqual(
                        proof.secretHash().getBytes(StandardCharsets.UTF_8),
                        Tokens.hash(secret).getBytes(StandardCharsets.UTF_8));
    }

    boolean worksIn(String workspaceId) {
        return home == null || home.workspaceId().equals(workspaceId);
    }

    static List<String> redirectUrisOf(ResultSet row) throws SQLException {
        return List.of((String[]) row.getArray("redirect_uris").getArray());
    }

    /** Gives a name without the characters that hide text or turn it round. */
    static String displayable(String name) {
        return name.replaceAll("[\\p{Cf}\\p{Cs}]", "")
                .replaceAll("[\\p{Cc}\\p{Z}]+", " ")
                .strip();
    }
}
