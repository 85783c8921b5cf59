package dev.maquette.storage.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggingEvent;
import dev.maquette.domain.monitoring.Activity;
import dev.maquette.domain.monitoring.Origin;
import dev.maquette.domain.monitoring.Tracing;
import dev.maquette.domain.settings.Settings;
import io.opentelemetry.api.trace.TracerProvider;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class LogLinesTest {
    private static final String TRACE = "0af7651916cd43dd8448eb211c80319c";
    private static final Origin ORIGIN = new Origin("req_12345678", "00-" + TRACE + "-b7ad6b7169203331-01");

    private final Tracing tracing = new Tracing(TracerProvider.noop());
    private final Scrubber scrubber = new Scrubber(Settings.of(Map.of("MAQUETTE_SECRET_KEY", "hunter2hunter2")));

    @Test
    void anEventIsOneLineOfJsonThatNamesItsActivityAndHidesWhatItsCausesQuote() {
        LoggingEvent event = event("\"Zoë\"\n{\"level\":\"forged\"}", new IOException(new Error("hunter2hunter2")));
        String line;
        try (Activity activity = tracing.job("job", "job_1", ORIGIN)) {
            activity.serve("ws_1");
            line = new LogLines(true, scrubber).doLayout(event);
            assertThat(Origin.current()).isEqualTo(ORIGIN);
        }

        assertThat(line.lines()).hasSize(1);
        JsonNode json = JsonMapper.shared().readTree(line);
        assertThat(json.get("message").asString()).isEqualTo(event.getMessage());
        assertThat(json.get("exception").asString())
                .contains("Caused by: java.lang.Error: [hidden]")
                .doesNotContain("hunter2");
        assertThat(line)
                .contains("\"level\":\"warn\"", "\"request_id\":\"req_12345678\"", "\"job_id\":\"job_1\"")
                .contains("\"workspace_id\":\"ws_1\"", "\"trace_id\":\"" + TRACE);
        assertThat(new LogLines(true, scrubber).doLayout(event("later", null))).doesNotContain("_id");
    }

    @Test
    void onlyATextLogShowsWhatIsMeantForTheTerminal() {
        LoggingEvent event = event("Open /join?token=abc", null);
        assertThat(new LogLines(false, scrubber).doLayout(event)).endsWith(" WARN  Test: Open /join?[hidden]\n");

        event.addMarker(Logging.FOR_THE_TERMINAL);

        assertThat(new LogLines(false, scrubber).doLayout(event)).contains("token=abc");
        assertThat(new LogLines(true, scrubber).doLayout(event)).doesNotContain("abc");
    }

    @Test
    void settingsAreReadAsPeopleWriteThem() {
        assertThat(Logging.from(Settings.of(Map.of("MAQUETTE_LOG_FORMAT", "JSON"))))
                .isEqualTo(new Logging(true, Level.INFO, true));
        assertThatThrownBy(() -> Logging.from(Settings.of(Map.of("MAQUETTE_LOG_FORMAT", "xml"))))
                .hasMessage("MAQUETTE_LOG_FORMAT must be one of text, json.");
        for (String endpoint : new String[] {"http://c:4318", "http://c:4318/", "http://c:4318/v1/traces"}) {
            Collector collector = collector(endpoint, "Authorization=Basic%20a+b=, x-team = 7,");
            assertThat(collector.tracesUrl()).hasToString("http://c:4318/v1/traces");
            assertThat(collector.headers()).isEqualTo(Map.of("Authorization", "Basic a+b=", "x-team", "7"));
        }
        assertThatThrownBy(() -> collector("http://c", "Authorization: hunter2"))
                .hasMessageContaining("name=value")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(() -> collector("http://a:b@c", "")).hasMessageContaining("MAQUETTE_OTLP_HEADERS");
    }

    private static Collector collector(String endpoint, String headers) {
        return Collector.from(Settings.of(Map.of("MAQUETTE_OTLP_ENDPOINT", endpoint, "MAQUETTE_OTLP_HEADERS", headers)))
                .orElseThrow();
    }

    private static LoggingEvent event(String message, Throwable failure) {
        return new LoggingEvent(null, new LoggerContext().getLogger("a.Test"), Level.WARN, message, failure, null);
    }
}
