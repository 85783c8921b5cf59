package dev.maquette.launcher.doctor;

import dev.maquette.domain.provider.Connection;
import dev.maquette.domain.provider.Provider;
import dev.maquette.domain.settings.Settings;
import dev.maquette.integrations.mail.SmtpServer;
import dev.maquette.storage.monitoring.Collector;
import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Asks each outside service that the operator has named for something that is free, and no other for anything. */
final class ServiceChecks {
    private ServiceChecks() {}

    static Finding provider(Settings settings, Provider provider) {
        String check = "provider." + provider;
        String prefix = "MAQUETTE_" + provider.name();
        String address = "Check " + prefix + "_BASE_URL, and that this machine can reach it.";
        return Finding.trying(check, address, () -> {
            Connection connection = Connection.ofOperator(settings, provider);
            if (!connection.isSetUp()) {
                return Finding.skipped(check, prefix + "_API_KEY is not set.");
            }
            Http.Answer answer = list(connection);
            String said = URI.create(connection.baseUrl()).getHost() + " answered " + answer.status();
            if (answer.succeeded() && answer.body().strip().matches("(?s)[\\[{].*")) {
                return Finding.ok(check, said + " when asked what it offers.");
            }
            if (answer.body().matches("(?s).*(missing_permissions|Missing scopes).*")) {
                return Finding.warning(
                        check,
                        said + ": it knows the key, which may not list what it offers.",
                        "Try the key with a real request, or give it the right to read.");
            }
            return switch (answer.status()) {
                case 401, 403 -> Finding.failed(check, said + ": it refuses the key.", "Renew " + prefix + "_API_KEY.");
                case 402, 429 ->
                    Finding.failed(check, said + ": the account is limited.", "Check its billing and its limits.");
                case 500, 502, 503, 504, 529 -> Finding.failed(check, said + ": it is in trouble.", "Try again later.");
                default -> Finding.failed(check, said + ", which is not what this API says.", address);
            };
        });
    }

    private static Http.Answer list(Connection connection) throws IOException {
        Map<String, String> headers = new HashMap<>(connection.credentials());
        String path = switch (connection.provider()) {
            case ANTHROPIC -> {
                headers.put("anthropic-version", "2023-06-01");
                yield "/v1/models";
            }
            case OPENAI -> "/models";
            case ELEVENLABS -> "/v1/voices";
        };
        return Http.send("GET", URI.create(connection.baseUrl() + path), headers, null);
    }

    static Finding mail(Settings settings) {
        return Finding.trying("mail", "Check the host, port, user and password in MAQUETTE_SMTP_URL.", () -> {
            Optional<URI> url = settings.url("SMTP_URL", "smtp", "smtps");
            if (url.isEmpty()) {
                return Finding.skipped("mail", "MAQUETTE_SMTP_URL is not set.");
            }
            SmtpServer.at(url.get()).testConnection();
            return Finding.ok("mail", url.get().getHost() + " admits us. Nothing was sent.");
        });
    }

    /** No bytes are a valid export of no spans. */
    static Finding collector(Settings settings) {
        String remedy = "Set MAQUETTE_OTLP_ENDPOINT to the collector's HTTP port, usually 4318, and check"
                + " MAQUETTE_OTLP_HEADERS.";
        return Finding.trying("traces", remedy, () -> {
            Optional<Collector> collector = Collector.from(settings);
            if (collector.isEmpty()) {
                return Finding.skipped("traces", "MAQUETTE_OTLP_ENDPOINT is not set.");
            }
            Map<String, String> headers = new HashMap<>(collector.get().headers());
            headers.put("Content-Type", "application/x-protobuf");
            Http.Answer answer = Http.send("POST", collector.get().tracesUrl(), headers, new byte[0]);
            String said = collector.get() + " answered " + answer.status() + ".";
            return answer.succeeded() ? Finding.ok("traces", said) : Finding.failed("traces", said, remedy);
        });
    }
}
