package dev.maquette.integrations.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.ChainFailure;
import dev.maquette.domain.chain.ChainFailure.Kind;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.fetch.Fetcher;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.web3j.protocol.Service;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;
import tools.jackson.core.JacksonException;

/** Carries web3j's requests to one provider through the platform's own HTTP client. */
final class RpcEndpoint extends Service {
    private static final long MOST_BYTES = 16 << 20;
    private static final Duration TIME_LIMIT = Duration.ofSeconds(20);
    private static final int MOST_QUOTED = 300;
    private static final Pattern THROTTLED =
            Pattern.compile("(?i)rate.?limit|too many requests|request (rate|count)|per second");

    private static final Pattern TOO_LARGE = Pattern.compile(
            "(?i)(more than \\d+|too many|max(imum)?) (results|logs)|response (size|(is )?too (big|large))");

    private final Chain chain;
    private final Fetcher fetcher;
    private final String url;
    private final Map<String, String> headers;
    private final List<String> secrets;

    RpcEndpoint(Chain chain, Fetcher fetcher) {
        super(false);
        this.chain = chain;
        this.fetcher = fetcher;
        URI given = chain.rpcUrl();
        String login = given.getUserInfo();
        if (login == null) {
            url = given.toString();
            headers = Map.of();
        } else {
            url = given.toString().replaceFirst("//[^@]*@", "//");
            byte[] pair = (login.contains(":") ? login : login + ":").getBytes(UTF_8);
            headers = Map.of("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
        }
        // Providers put the key in the host, the path, the query or the login, and some repeat it in their errors.
        secrets = Pattern.compile("[/:@?&=]")
                .splitAsStream(given.getRawSchemeSpecificPart())
                .flatMap(part -> Stream.of(part, URLDecoder.decode(part.replace("+", "%2B"), UTF_8)))
                .filter(part -> part.length() > 5)
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    /** Gives the provider's answer, which may be a JSON-RPC error. */
    <T extends Response<?>> T exchange(Class<T> type, String method, Object... parameters) {
        try {
            T answer = new Request<>(method, List.of(parameters), this, type).send();
            if (answer == null) {
                throw failure("gave an empty answer to " + method);
            }
            return answer;
        } catch (FetchException e) {
            throw new ChainFailure(
                    chain,
                    "gave no answer to " + method + ": its URL " + quoted(String.valueOf(e.getMessage())),
                    e.isTooLarge() ? Kind.TOO_LARGE : Kind.OTHER);
        } catch (IOException | JacksonException e) {
            throw failure("answered " + method + " with something that is not JSON-RPC");
        }
    }

    /** As {@link #exchange}, but an error is thrown. */
    <T extends Response<?>> T ask(Class<T> type, String method, Object... parameters) {
        T answer = exchange(type, method, parameters);
        if (answer.hasError()) {
            throw refused(method, answer.getError());
        }
        return answer;
    }

    ChainFailure refused(String method, Response.Error error) {
        String said = String.valueOf(error.getMessage());
        Kind kind = TOO_LARGE.matcher(said).find() ? Kind.TOO_LARGE : Kind.OTHER;
        return new ChainFailure(
                chain,
                "refused " + method + " with error " + error.getCode() + ": " + quoted(said),
                error.getCode() == 429 || THROTTLED.matcher(said).find() ? Kind.THROTTLED : kind);
    }

    ChainFailure failure(String problem) {
        return new ChainFailure(chain, problem);
    }

    @Override
    protected InputStream performIO(String payload) {
        return fetcher.send(new Fetcher.Request(url, headers, payload, true), MOST_BYTES, TIME_LIMIT, reply -> {
            byte[] body = reply.body().readAllBytes();
            if (reply.status() == 200 || (reply.status() != 429 && isRpcError(body))) {
                return new ByteArrayInputStream(body);
            }
            throw new ChainFailure(
                    chain,
                    "answered with HTTP status " + reply.status(),
                    reply.status() == 429 ? Kind.THROTTLED : Kind.OTHER);
        });
    }

    /** Some providers send a revert, or a range that is too wide, with a status of 400 or 500. */
    private boolean isRpcError(byte[] body) {
        try {
            return objectMapper.readTree(body).path("error").path("code").isInt();
        } catch (JacksonException e) {
            return false;
        }
    }

    private String quoted(String said) {
        String text = said;
        for (String secret : secrets) {
            text = text.replace(secret, "***");
        }
        return text.substring(0, Math.min(text.length(), MOST_QUOTED)).replaceAll("\\p{Cntrl}", " ");
    }

    @Override
    public void close() {
        // The connections are the HTTP client's.
    }
}
