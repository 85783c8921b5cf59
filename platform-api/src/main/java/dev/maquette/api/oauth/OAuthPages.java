package dev.maquette.api.oauth;

import dev.maquette.api.site.Html;
import dev.maquette.domain.access.Role;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.oauth.AuthorizationRequest;
import dev.maquette.domain.oauth.Consents;
import dev.maquette.domain.oauth.OAuthClient;
import dev.maquette.domain.oauth.RedirectUris;
import dev.maquette.domain.signup.SignupMode;
import dev.maquette.domain.workspace.WorkspaceSummary;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sign-in, consent and error pages. */
final class OAuthPages {
    private static final Html PERMISSION = new Html("<li class=\"{{kind}}\">{{text}}</li>");
    private static final Html WORKSPACE = new Html("""
        <label><input type="radio" name="workspace_id" value="{{id}}" data-role="{{role}}" {{checked}} />
        <bdi>{{name}}</bdi><small>{{role}}</small></label>\
        """);
    private static final Html PUBLISHED = new Html("Published by <strong>{{host}}</strong>");
    private static final Html WAY_BACK = new Html("<a class=\"button\" href=\"{{url}}\">Return to {{host}}</a>");

    private OAuthPages() {}

    static Html signIn(OAuthClient client, SignupMode signup) {
        return Html.file("sign-in.html")
                .fill(Map.of("app", client.name(), "signup", signup))
                .inLayout("Sign in");
    }

    static Html consent(AuthorizationRequest request, Consents.Offer offer) {
        OAuthClient client = request.client();
        String redirectUri = request.callback().redirectUri();
        List<WorkspaceSummary> workspaces = offer.workspaces();
        Html choices = Html.join(IntStream.range(0, workspaces.size()).mapToObj(index -> {
            WorkspaceSummary workspace = workspaces.get(index);
            return WORKSPACE.fill(Map.of(
                    "id",
                    workspace.id(),
                    "name",
                    workspace.name(),
                    "role",
                    workspace.role(),
                    "checked",
                    index == 0 ? "checked" : ""));
        }));
        return Html.file("consent.html")
                .fill(Map.of(
                        "app", client.name(),
                        "provenance", provenance(client),
                        "email", offer.user().login(),
                        "permissions", permissions(request.scopes()),
                        "workspaces", choices,
                        "blocked", workspaces.isEmpty() ? "disabled" : "",
                        "destination", RedirectUris.destination(redirectUri),
                        "place", RedirectUris.isOnDevice(redirectUri) ? "device" : "web",
                        "ticket", offer.ticket()))
                .inLayout("Connect an app");
    }

    /** Gives the page for a request that cannot go on; {@code wayBack} tells its client so, where that is known. */
    static Html error(String code, String description, @Nullable String wayBack) {
        Html link = wayBack == null
                ? Html.EMPTY
                : WAY_BACK.fill(Map.of("url", wayBack, "host", RedirectUris.destination(wayBack)));
        return Html.file("oauth-error.html")
                .fill(Map.of("code", code, "description", description, "link", link))
                .inLayout("Cannot connect this app");
    }

    private static Html provenance(OAuthClient client) {
        return OAuthClient.publisherOf(client.id())
                .map(host -> PUBLISHED.fill(Map.of("host", host)))
                .orElseGet(() -> new Html(
                        client.home() == null
                                ? "The app chose this name itself. Nobody has checked it."
                                : "Set up by an admin of the workspace below."));
    }

    private static Html permissions(List<Scope> scopes) {
        // Every grant is refreshed, whether or not its client asked.
        return Html.join(Stream.concat(scopes.stream(), Stream.of(Scope.OFFLINE_ACCESS))
                .distinct()
                .map(scope -> PERMISSION.fill(Map.of(
                        "kind",
                        (Role.VIEWER.allows(scope) ? "reads" : "writes")
                                + (scope == Scope.AVATARS_DELETE ? " deletes" : ""),
                        "text",
                        meaning(scope)))));
    }

    private static String meaning(Scope scope) {
        return switch (scope) {
            case AVATARS_READ -> "See and render avatars; see animations, widgets and agents";
            case AVATARS_WRITE -> "Add, change and publish avatars, animations, widgets and agents";
            case AVATARS_DELETE -> "Delete avatars, animations, widgets and agents";
            case AGENTS_READ -> "See agents, their instructions and memories";
            case AGENTS_WRITE -> "Talk to, change and delete agents and their memories; sign with their keys";
            case PROFILE -> "See your name, email address and wallets";
            case MCP -> "Use Maquette’s tools for AI assistants (MCP)";
            case OFFLINE_ACCESS -> "Stay connected until you disconnect it";
        };
    }
}
