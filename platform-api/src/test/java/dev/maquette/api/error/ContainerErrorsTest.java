package dev.maquette.api.error;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Client;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServer;

/** What libraries and filters do outside Spring MVC, in a Tomcat of its own. */
class ContainerErrorsTest {
    private static WebServer tomcat;

    @BeforeAll
    static void start() {
        TomcatServletWebServerFactory factory = new TomcatServletWebServerFactory(0);
        factory.setAddress(InetAddress.getLoopbackAddress());
        new ContainerErrors().customize(factory);
        tomcat = factory.getWebServer(
                context -> context.addServlet("failing", new Failing()).addMapping("/*"));
        tomcat.start();
    }

    @AfterAll
    static void stop() {
        tomcat.stop();
        tomcat.destroy();
    }

    @ParameterizedTest
    @CsvSource({
        "401, 401, UNAUTHORIZED, false",
        "403, 403, FORBIDDEN, false",
        "417, 400, INVALID_INPUT, false",
        "429, 429, RATE_LIMITED, true",
        "503, 503, UNAVAILABLE, true",
        "shutdown, 503, UNAVAILABLE, true",
        "full, 503, UNAVAILABLE, true",
        "bug, 500, INTERNAL_ERROR, false"
    })
    void aFailureKeepsItsMeaning(String failure, int status, String code, boolean passing) {
        Client client = Client.at("http://127.0.0.1:" + tomcat.getPort());

        assertThat(client.get("/" + failure).refused(status, code).header("Retry-After") != null)
                .isEqualTo(passing);
    }

    private static final class Failing extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            String failure = request.getPathInfo().substring(1);
            switch (failure) {
                case "shutdown" -> throw new IllegalStateException(new SQLException("terminating", "57P01"));
                case "full" -> throw new IOException("No space left on device");
                case "bug" -> throw new IllegalStateException(new SQLException("duplicate key", "23505"));
                default -> response.sendError(Integer.parseInt(failure));
            }
        }
    }
}
