package dev.maquette.api.files;

import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.JsonSchema;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.responses.ApiResponse;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springframework.stereotype.Component;
import org.springframework.web.method.HandlerMethod;

/** Writes {@link GivesFile} into the OpenAPI document. */
@Component
class FileDocs implements GlobalOperationCustomizer {
    @Override
    public Operation customize(Operation operation, HandlerMethod route) {
        GivesFile file = route.getMethodAnnotation(GivesFile.class);
        if (file != null) {
            Content content = new Content();
            for (String type : file.as()) {
                content.addMediaType(
                        type,
                        new MediaType()
                                .schema(new JsonSchema().typesItem("string").format("binary")));
            }
            operation
                    .getResponses()
                    .addApiResponse(
                            "200", new ApiResponse().description(file.holding()).content(content));
        }
        return operation;
    }
}
