package dev.maquette.domain.action;

import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.Locale;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.core.util.JsonGeneratorDelegate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Writes a payload as JavaScript's {@code JSON.stringify} does, so that a signer can hash the same text. */
final class PayloadText {
    private static final JsonMapper MAPPER =
            JsonMapper.builder().disable(JsonWriteFeature.WRITE_HEX_UPPER_CASE).build();

    private PayloadText() {}

    static String of(JsonNode payload) {
        StringWriter text = new StringWriter();
        try (JsonGenerator generator = new JsonGeneratorDelegate(MAPPER.createGenerator(text), false) {
            @Override
            public JsonGenerator writeNumber(double value) {
                return Double.isFinite(value) ? writeNumber(BigDecimal.valueOf(value)) : writeNull();
            }

            @Override
            public JsonGenerator writeNumber(BigDecimal value) {
                return writeNumber(number(value.stripTrailingZeros()));
            }
        }) {
            MAPPER.writeValue(generator, payload);
        }
        return text.toString();
    }

    private static String number(BigDecimal value) {
        long exponent = value.precision() - 1L - value.scale();
        return exponent > -7 && exponent < 21
                ? value.toPlainString()
                : new BigDecimal(value.unscaledValue(), value.precision() - 1).toPlainString()
                        + String.format(Locale.ROOT, "e%+d", exponent);
    }
}
