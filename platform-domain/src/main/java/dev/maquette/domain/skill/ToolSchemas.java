package dev.maquette.domain.skill;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaException;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import com.networknt.schema.regex.RegularExpression;
import dev.maquette.domain.llm.Prompt;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Checks tools' JSON Schemas, and a model's arguments against them. Both come from strangers, so neither may fetch or loop. */
public final class ToolSchemas {
    private static final int DEEPEST = 24;
    private static final Set<String> REFERENCES = Set.of("$ref", "$dynamicRef", "$recursiveRef", "$id", "$schema");
    private static final SchemaRegistry REGISTRY = SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_2020_12,
            registry -> registry.schemaRegistryConfig(SchemaRegistryConfig.builder()
                    .locale(Locale.ENGLISH)
                    .regularExpressionFactory(ToolSchemas::bounded)
                    .build()));

    private ToolSchemas() {}

    /** Gives what is wrong with a tool's arguments, in words for the model. */
    public static Optional<String> faults(JsonNode schema, JsonNode args) {
        return args.isObject() ? faults(REGISTRY.getSchema(schema), args) : Optional.of("they must be one JSON object");
    }

    /** Gives what would make a provider refuse the schema, and with it every prompt of the agent. */
    static Optional<String> faultsOf(JsonNode schema) {
        if (!schema.path("type").asString("").equals("object")
                || Stream.of("oneOf", "anyOf", "allOf").anyMatch(schema::has)) {
            return Optional.of("must have \"type\": \"object\", and no oneOf, anyOf or allOf at its top");
        }
        if (!isPlain(schema, 0)) {
            return Optional.of("must be written out, with no $ref or $id, and at most " + DEEPEST + " levels deep");
        }
        try {
            return faults(REGISTRY.getSchema(SchemaLocation.of("https://json-schema.org/draft/2020-12/schema")), schema)
                    .or(() -> {
                        REGISTRY.getSchema(schema).initializeValidators();
                        return Optional.empty();
                    })
                    .map(faults -> "is not a JSON Schema: " + faults);
        } catch (SchemaException | IllegalArgumentException e) {
            return Optional.of("is not a JSON Schema: one of its patterns or limits is malformed");
        }
    }

    private static Optional<String> faults(Schema schema, JsonNode value) {
        return schema.validate(value).stream()
                .limit(3)
                .map(fault -> Prompt.clip((fault.getInstanceLocation() + " " + fault.getMessage()).strip(), 600))
                .reduce((first, next) -> first + "; " + next);
    }

    private static boolean isPlain(JsonNode node, int depth) {
        return depth <= DEEPEST
                && node.propertyNames().stream().noneMatch(REFERENCES::contains)
                && node.valueStream().allMatch(child -> isPlain(child, depth + 1));
    }

    /** A pattern that backtracks past its allowance of steps does not match. */
    private static RegularExpression bounded(String source) {
        Pattern pattern = Pattern.compile(source);
        return text -> {
            try {
                return pattern.matcher(new Rationed(text)).find();
            } catch (IllegalStateException | StackOverflowError spent) {
                return false;
            }
        };
    }

    private static final class Rationed implements CharSequence {
        private final String text;
        private long steps;

        Rationed(String text) {
            this.text = text;
            this.steps = 1000 + 200L * text.length();
        }

        @Override
        public char charAt(int index) {
            if (--steps < 0) {
                throw new IllegalStateException();
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
