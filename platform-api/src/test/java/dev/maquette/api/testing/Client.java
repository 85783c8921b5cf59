package dev.maquette.api.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import tools.jackson.databind.json.JsonMapper;

/** Someone at the other end of the wire. It is immutable: {@code with} gives a copy that sends one more header. */
public final class Client {
    public static final String PASSWORD = "correct horse battery";

    private static final JsonMapper JSON = JsonMapper.builder().build();
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final AtomicInteger SERIAL = new AtomicInteger();

    private final String base;
    private final Map<String, String> headers;

    private Client(String base, Map<String, String> headers) {
        this.base = base;
        this.headers = headers;
    }

    /** Gives a stranger at an address that no other client has. */
    public static Client anonymous() {
        return at(TestServer.get().url());
    }

    public static Client at(String base) {
        return new Client(base, Map.of("X-Forwarded-For", "2001:db8:%x::1".formatted(SERIAL.incrementAndGet())));
    }

    /** Gives the signed-in owner of a new account and workspace. */
    public static Client register() {
        return anonymous().register(newEmail());
    }

    public Client register(String email) {
        return withCookieOf(post("/api/auth/register", Map.of("email", email, "password", PASSWORD))
                .expect(201));
    }

    public static String newEmail() {
        return "user" + SERIAL.incrementAndGet() + "@example.com";
    }

    public Client with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Client(base, more);
    }

    /** Gives the same caller at an address whose budgets are untouched. */
    public Client elsewhere() {
        return with("X-Forwarded-For", at(base).headers.get("X-Forwarded-For"));
    }

    public Client withCookieOf(Answer signIn) {
        return with("Cookie", signIn.header("Set-Cookie").split(";", 2)[0]);
    }

    /** Makes a key, and gives a client that holds nothing else. */
    public Client key(String... scopes) {
        return bearer(post("/api/api-keys", Map.of("name", "test", "scopes", scopes))
                .expect(201)
                .text("/key"));
    }

    public Client bearer(String token) {
        return at(base).with("Authorization", "Bearer " + token);
    }

    /** Brings a new account into this client's workspace, and gives it acting there. */
    public Client member(String role) {
        String email = newEmail();
        String workspace = workspaceId();
        String token = post("/api/workspaces/" + workspace + "/invitations", Map.of("email", email, "role", role))
                .expect(201)
                .text("/token");
        Client guest = at(base);
        Answer joined = guest.post("/api/auth/register", Map.of("email", email, "password", PASSWORD, "token", token));
        return guest.withCookieOf(joined.expect(201)).with("X-Workspace-Id", workspace);
    }

    public String workspaceId() {
        return get("/api/auth/me").expect(200).text("/workspace/id");
    }

    public String userId() {
        return get("/api/auth/me").expect(200).text("/user/id");
    }

    /** Gets a path, or an absolute URL that the API gave. */
    public Answer get(String path) {
        return send("GET", path, null);
    }

    public Answer post(String path, Object json) {
        return send("POST", path, json);
    }

    public Answer patch(String path, Object json) {
        return send("PATCH", path, json);
    }

    public Answer delete(String path) {
        return send("DELETE", path, null);
    }

    /** Sends JSON: a string as it is, anything else serialised, and null as no body. */
    public Answer send(String method, String path, Object json) {
        if (json == null) {
            return exchange(method, path, null, BodyPublishers.noBody());
        }
        String body = json instanceof String text ? text : JSON.writeValueAsString(json);
        return exchange(method, path, "application/json", BodyPublishers.ofString(body));
    }

    /** Posts a file as the part {@code file}, as {@code curl -F} does. */
    public Answer upload(String path, String fileName, byte[] file, Map<String, String> fields) {
        String boundary = UUID.randomUUID().toString();
        String part = "--" + boundary + "\r\nContent-Disposition: form-data; name=\"";
        StringBuilder head = new StringBuilder();
        fields.forEach((name, value) -> head.append(part + name + "\"\r\n\r\n" + value + "\r\n"));
        head.append(part + "file\"; filename=\"" + fileName + "\"\r\nContent-Type: application/octet-stream\r\n\r\n");
        BodyPublisher body = BodyPublishers.concat(
                BodyPublishers.ofString(head.toString()),
                BodyPublishers.ofByteArray(file),
                BodyPublishers.ofString("\r\n--" + boundary + "--\r\n"));
        return exchange("POST", path, "multipart/form-data; boundary=" + boundary, body);
    }

    /** Opens a WebSocket with this client's headers. */
    public TestSocket socket(String path) {
        return new TestSocket(HTTP, URI.create(base.replaceFirst("^http", "ws") + path), headers);
    }

    /** Gives the same caller at another server. */
    public Client on(String otherBase) {
        return new Client(otherBase, headers);
    }

    public Answer exchange(String method, String path, String contentType, BodyPublisher body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(path.startsWith("/") ? base + path : path))
                .timeout(Duration.ofMinutes(3))
                .method(method, body);
        if (contentType != null) {
            request.header("Content-Type", contentType);
        }
        headers.forEach(request::setHeader);
        try {
            return new Answer(HTTP.send(request.build(), HttpResponse.BodyHandlers.ofByteArray()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
