package dev.maquette.api.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.request.Json;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The API passes these on unread, so only a test can hold them to their schemas: no member less, and none more. */
class EngineReportsTest {
    private final Client owner = Client.register();
    private final JsonNode components = owner.get("/openapi.json").json().get("components");

    @Test
    void reportsAreAsTheDocumentSays() {
        for (String path : List.of(
                "/api/avatars/avtr_starter", "/api/animations/anim_wave", Models.ready(owner, Models.square()))) {
            assertFits("Inspection", owner.get(path + "/inspection"));
            assertFits("Validation", owner.get(path + "/validation"));
        }
        String failed = Models.upload(owner, Models.cyclic()).text("/id");
        assertFits("Validation", owner.get("/api/avatars/" + failed + "/validation"));

        // As when the engine crashed before it had a report.
        TestServer.get()
                .owner()
                .sql("update asset_version set validation_sha256 = null where asset_id = ?")
                .param(failed)
                .update();
        assertFits("Validation", owner.get("/api/avatars/" + failed + "/validation"));
    }

    @Test
    void jobsResultsAreAsTheDocumentSays() {
        String path = Models.ready(owner, Models.square());
        owner.post(path + "/renders?wait=120", Map.of("size", 32)).expect(202);
        owner.post(path + "/optimize?wait=120", Map.of()).expect(202);
        owner.get(path + "/playback").expect(200);

        Answer jobs = owner.get("/api/jobs?status=succeeded");
        assertThat(jobs.json().findValuesAsString("kind")).contains("process", "render", "optimize");
        assertFits("JobList", jobs);
    }

    private void assertFits(String name, Answer answer) {
        components.get("schemas").forEach(schema -> ((ObjectNode) schema).put("additionalProperties", false));
        ObjectNode schema =
                Json.object().put("$ref", "#/components/schemas/" + name).set("components", components);
        assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                        .getSchema(schema)
                        .validate(answer.expect(200).json()))
                .as(name)
                .isEmpty();
    }
}
