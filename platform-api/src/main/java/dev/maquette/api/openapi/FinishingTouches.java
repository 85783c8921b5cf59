package dev.maquette.api.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import dev.maquette.api.error.ErrorBody;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.tags.Tag;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;

/** Adds the shared components, and makes the document the same whatever order Spring found the controllers in. */
@Component
class FinishingTouches implements OpenApiCustomizer {
    @Override
    public void customise(OpenAPI document) {
        ModelConverters.getInstance(true).readAll(ErrorBody.class).forEach(document.getComponents()::addSchemas);
        SharedConventions.parameters().forEach(document.getComponents()::addParameters);
        Map<String, Tag> tags = new TreeMap<>();
        document.getTags().stream()
                .filter(tag -> tag.getDescription() != null)
                .forEach(tag -> tags.put(tag.getName(), tag));
        document.setTags(new ArrayList<>(tags.values()));
        document.getPaths().values().stream()
                .flatMap(path -> path.readOperations().stream())
                .flatMap(operation -> operation.getResponses().values().stream())
                .forEach(response -> describe(response, document));
        document.getPaths().values().stream()
                .flatMap(path -> path.readOperations().stream())
                .flatMap(operation ->
                        Stream.ofNullable(operation.getParameters()).flatMap(List::stream))
                .forEach(FinishingTouches::keepExampleAString);
        // It is outside /api, where credentials are read and budgets kept.
        Objects.requireNonNull(document.getPaths().get("/health"))
                .getGet()
                .getResponses()
                .keySet()
                .removeAll(List.of("401", "429"));
    }

    /** Swagger reads an example as JSON, so digits become a number whatever the parameter's type. */
    private static void keepExampleAString(Parameter parameter) {
        Schema<?> schema = parameter.getSchema();
        if (parameter.getExample() instanceof JsonNode example
                && example.isNumber()
                && schema != null
                && schema.getTypes() != null
                && schema.getTypes().contains("string")) {
            parameter.setExample(example.asText());
        }
    }

    /** Replaces a bare "OK" with what the body's schema says of itself. */
    private static void describe(ApiResponse response, OpenAPI document) {
        MediaType json =
                response.getContent() == null ? null : response.getContent().get("application/json");
        if (json != null
                && json.getSchema() != null
                && json.getSchema().get$ref() != null
                && List.of("OK", "Created", "Accepted").contains(response.getDescription())) {
            Schema<?> body = document.getComponents()
                    .getSchemas()
                    .get(json.getSchema().get$ref().replaceFirst(".*/", ""));
            if (body != null && body.getDescription() != null) {
                response.setDescription(body.getDescription());
            }
        }
    }
}
