package dev.maquette.api.error;

import dev.maquette.domain.health.Outages;
import dev.maquette.domain.request.Refusal;
import java.io.IOException;
import java.io.Writer;
import java.util.Optional;
import org.apache.catalina.Valve;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.stereotype.Component;

/** Replaces Tomcat's HTML error page, which answers requests too broken to reach Spring MVC. */
@Component
class ContainerErrors implements WebServerFactoryCustomizer<TomcatServletWebServerFactory> {
    @Override
    public void customize(TomcatServletWebServerFactory factory) {
        factory.addContextCustomizers(context -> {
            StandardHost host = (StandardHost) context.getParent();
            for (Valve valve : host.getPipeline().getValves()) {
                if (valve instanceof ErrorReportValve) {
                    host.getPipeline().removeValve(valve);
                }
            }
            host.setErrorReportValveClass("");
            host.getPipeline().addValve(new JsonReport());
        });
    }

    private static final class JsonReport extends ErrorReportValve {
        @Override
        protected void report(Request request, Response response, @Nullable Throwable failure) {
            if (response.getStatus() < 400 || response.getContentWritten() > 0 || !response.setErrorReported()) {
                return;
            }
            // A filter may let an outage through, which Tomcat would call a 500.
            Refusal refusal = Optional.ofNullable(failure)
                    .flatMap(Outages::of)
                    .orElseGet(() -> Failures.ofStatus(response.getStatus()));
            ErrorBody.describe(refusal, response);
            try {
                Writer writer = response.getReporter();
                if (writer != null) {
                    writer.write(ErrorBody.json(refusal));
                    response.finishResponse();
                }
            } catch (IOException | IllegalStateException e) {
                getContainer().getLogger().debug("The client left before its error was written", e);
            }
        }
    }
}
