package dev.maquette.api.socket;

import dev.maquette.api.error.ErrorBody;
import dev.maquette.api.error.Failures;
import dev.maquette.api.security.Browsers;
import dev.maquette.api.security.CallerAuthentication;
import dev.maquette.api.security.CredentialReader;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.agent.VisitorTokens;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.live.LiveTokens;
import dev.maquette.domain.live.Pass;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Extension;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.catalina.connector.Connector;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Turns a request into a socket, or refuses it as any other is refused. A plain GET gets the same refusal, which is how
 * a page learns what a browser does not tell it of a handshake.
 */
@Component
class Handshakes extends OncePerRequestFilter implements TomcatConnectorCustomizer {
    private static final Pattern PATH = Pattern.compile("/api/agents/([\\w-]{1,100})/ws/(\\w+)");
    private static final Budget ATTEMPTS = Budget.perMinute("attempts to open a socket", 1200);
    private static final int CONNECTIONS_FOR_REQUESTS = 8192;

    private final Map<String, Channel> channels;
    private final Sockets sockets;
    private final LiveTokens liveTokens;
    private final VisitorTokens visitorTokens;
    private final Browsers browsers;
    private final RateLimits limits;
    private final int mostSockets;

    Handshakes(
            ObjectProvider<Channel> channels,
            Sockets sockets,
            LiveTokens liveTokens,
            VisitorTokens visitorTokens,
            Browsers browsers,
            RateLimits limits,
            Settings settings) {
        this.channels = channels.stream()
                .collect(Collectors.toMap(channel -> channel.name().toString(), channel -> channel));
        this.sockets = sockets;
        this.liveTokens = liveTokens;
        this.visitorTokens = visitorTokens;
        this.browsers = browsers;
        this.limits = limits;
        this.mostSockets = SocketCaps.inAll(settings);
    }

    /** Sockets must not use up the connections that requests need. */
    @Override
    public void customize(Connector connector) {
        connector.setProperty("maxConnections", Integer.toString(CONNECTIONS_FOR_REQUESTS + mostSockets));
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Matcher path = PATH.matcher(request.getServletPath());
        Channel channel = path.matches() && request.getMethod().equals("GET") ? channels.get(path.group(2)) : null;
        if (channel == null) {
            chain.doFilter(request, response);
            return;
        }
        request.setAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE, "/api/agents/{id}/ws/" + channel.name());
        try {
            upgrade(request, response, admit(request, channel, path.group(1)));
        } catch (RuntimeException | DeploymentException e) {
            ErrorBody.write(Failures.explain(e, request), response);
        }
    }

    private OpenSocket admit(HttpServletRequest request, Channel channel, String agentId) {
        Caller caller = CallerAuthentication.current();
        limits.spend(ATTEMPTS, caller.holder(), 1);
        String token = request.getParameter("token");
        String bearer = null;
        if (token != null && !token.isEmpty()) {
            caller = holderOf(token, channel, agentId, caller.address());
        } else if (caller.kind() == Caller.Kind.SESSION && !browsers.isFromHere(request)) {
            // No same-origin rule binds a socket, so any page could otherwise act by its reader's cookie.
            caller = Caller.anonymous(caller.address());
        } else {
            bearer = CredentialReader.bearer(request).orElse(null);
        }
        Guest guest = new Guest(caller, agentId, request.getHeader(HttpHeaders.ORIGIN));
        channel.admit(guest);
        sockets.checkRoom(guest);
        channel.prepare(guest);
        return new OpenSocket(channel, Pass.of(caller, bearer), guest, sockets);
    }

    private Caller holderOf(String token, Channel channel, String agentId, String address) {
        if (token.startsWith(VisitorTokens.START)) {
            return visitorTokens.recognise(token, address);
        }
        if (token.startsWith(LiveTokens.START)) {
            return liveTokens.recognise(token, agentId, channel.name(), address);
        }
        throw new Refusal(
                ErrorCode.UNAUTHORIZED,
                "?token= takes a token from POST /api/agents/{id}/live-tokens, or a visitor's. Proxies log URLs, so"
                        + " send a key as \"Authorization: Bearer\".");
    }

    private static void upgrade(HttpServletRequest request, HttpServletResponse response, OpenSocket socket)
            throws IOException, DeploymentException {
        if (!"websocket".equalsIgnoreCase(request.getHeader(HttpHeaders.UPGRADE))) {
            throw new Refusal(
                    ErrorCode.INVALID_INPUT,
                    "This is a WebSocket, and you may open it. A proxy in front must pass the Upgrade header on.");
        }
        ServerContainer container =
                (ServerContainer) request.getServletContext().getAttribute(ServerContainer.class.getName());
        ServerEndpointConfig config = ServerEndpointConfig.Builder.create(OpenSocket.class, "/")
                .configurator(new ServerEndpointConfig.Configurator() {
                    @Override
                    public <T> T getEndpointInstance(Class<T> type) {
                        return type.cast(socket);
                    }

                    // Compression would be done anew for each viewer of one message.
                    @Override
                    public List<Extension> getNegotiatedExtensions(List<Extension> installed, List<Extension> asked) {
                        return List.of();
                    }
                })
                .build();
        container.upgradeHttpToWebSocket(request, response, config, Map.of());
    }
}
