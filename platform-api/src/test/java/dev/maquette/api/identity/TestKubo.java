package dev.maquette.api.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.request.Json;
import java.io.File;
import java.io.IOException;
import tools.jackson.databind.JsonNode;

/** The end-to-end tests' offline Kubo. It ends when its keeper's input does, so also with a JVM that is killed. */
record TestKubo(Process keeper, String apiUrl, String gatewayUrl) implements AutoCloseable {
    private static final String SCRIPT = """
        const kubo = await (await import("./e2e/support/kubo.mjs")).startKubo();
        console.log(JSON.stringify(kubo));
        process.stdin.on("end", kubo.stop).resume();\
        """;

    static TestKubo start() throws IOException {
        Process keeper = new ProcessBuilder("node", "--input-type=module", "-e", SCRIPT)
                .directory(new File(System.getProperty("maquette.root")))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        JsonNode urls = Json.MAPPER.readTree(keeper.inputReader(UTF_8).readLine());
        return new TestKubo(
                keeper, urls.get("apiUrl").asString(), urls.get("gatewayUrl").asString());
    }

    @Override
    public void close() throws IOException {
        keeper.getOutputStream().close();
        keeper.onExit().join();
    }
}
