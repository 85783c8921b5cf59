package dev.maquette.api.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.domain.request.Json;
import io.modelcontextprotocol.json.schema.JsonSchemaValidator;
import io.modelcontextprotocol.json.schema.jackson3.DefaultJsonSchemaValidator;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Holds messages to the AsyncAPI document that the server serves. */
public final class AsyncApi {
    public static final JsonNode DOCUMENT = Json.MAPPER.valueToTree(new org.yaml.snakeyaml.Yaml()
            .<Object>load(Client.anonymous().get("/asyncapi.yaml").expect(200).body()));

    private static final JsonSchemaValidator VALIDATOR = new DefaultJsonSchemaValidator();

    private AsyncApi() {}

    /** Expects each message to fit one of those that an operation lists. */
    public static void assertFit(String operation, List<JsonNode> messages) {
        assertThat(messages)
                .isNotEmpty()
                .allSatisfy(message -> assertThat(faultOf(operation, message))
                        .as("%.300s", message)
                        .isNull());
    }

    @SuppressWarnings("unchecked")
    public static String faultOf(String operation, JsonNode message) {
        ObjectNode schema = Json.object().set("components", DOCUMENT.get("components"));
        for (JsonNode listed : DOCUMENT.at("/operations/" + operation + "/messages")) {
            String component = DOCUMENT.at(listed.get("$ref").asString().substring(1))
                    .get("$ref")
                    .asString();
            schema.withArray("anyOf").addObject().put("$ref", component + "/payload");
        }
        assertThat(schema.has("anyOf")).as(operation).isTrue();
        return VALIDATOR
                .validate(Json.MAPPER.convertValue(schema, Map.class), Json.MAPPER.convertValue(message, Map.class))
                .errorMessage();
    }
}
