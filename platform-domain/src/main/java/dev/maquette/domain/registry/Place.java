package dev.maquette.domain.registry;

import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Refusal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;

/** A place in the order of the index. Times repeat, so the chain and the agent's id break ties. */
record Place(Instant time, long chainId, BigInteger agentId) {

    /** Reads a cursor. A time alone stands for all that was registered at it, so the page begins beyond those. */
    static Place parse(String cursor, boolean newestFirst) {
        List<String> parts = List.of(cursor.split(",", 4));
        try {
            // A plus sign that was not escaped arrives as a space.
            Instant time = Inputs.storable(
                    "cursor",
                    OffsetDateTime.parse(parts.getFirst().replace(' ', '+')).toInstant());
            if (parts.size() == 1) {
                return new Place(time, newestFirst ? 0 : Long.MAX_VALUE, BigInteger.ZERO);
            }
            if (parts.size() == 3
                    && parts.get(1).matches("[0-9]{1,15}")
                    && parts.get(2).matches("[0-9]{1,78}")) {
                return new Place(time, Long.parseLong(parts.get(1)), new BigInteger(parts.get(2)));
            }
        } catch (DateTimeParseException e) {
            throw malformed();
        }
        throw malformed();
    }

    private static Refusal malformed() {
        return Refusal.invalid(
                "cursor", "must be the cursor of an earlier page, or a time such as 2026-01-10T10:00:00Z");
    }

    String cursor() {
        return time + "," + chainId + "," + agentId;
    }
}
