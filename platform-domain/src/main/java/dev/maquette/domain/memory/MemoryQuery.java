package dev.maquette.domain.memory;

import dev.maquette.domain.access.Subject;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.text.Folding;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which of an agent's memories a caller asks for, as they wrote it. */
public record MemoryQuery(
        @Parameter(
                description = "Text to search for, of at most 2,000 characters.",
                example = "how long should answers be")
        @Nullable
        String q,

        @Parameter(
                description = "What a search goes by: words and meaning (the default), words alone or meaning alone.",
                schema = @Schema(allowableValues = {"hybrid", "keyword", "semantic"}))
        @Nullable
        String mode,

        @Parameter(description = "Only this type.", schema = @Schema(implementation = MemoryType.class)) @Nullable
        String type,

        @Parameter(description = "Only this tier.", schema = @Schema(implementation = Tier.class)) @Nullable
        String tier,

        @Parameter(description = "A tag that must be there; repeat it for several.") @Nullable
        List<String> tag,

        @Parameter(description = "Only those about this end user.", example = "customer-42") @Nullable
        String subject,

        @Parameter(description = "Only those that are shared, or are not.", schema = @Schema(type = "boolean"))
        @Nullable
        String shared,

        @Parameter(description = "Only those changed after this time.", example = "2026-01-15T10:00:00Z") @Nullable
        String since,

        @Parameter(
                description = "How many to give; 50 by default. More than 1,000 counts as 1,000.",
                schema = @Schema(type = "integer"))
        @Nullable
        String limit,

        @Parameter(description = "How many to skip.", schema = @Schema(type = "integer")) @Nullable
        String offset) {

    static final int LONGEST = 2000;

    /** Gives a plain search, of one subject's memories or of all. */
    public static MemoryQuery search(String text, @Nullable String subject, @Nullable Integer limit) {
        return new MemoryQuery(
                text, null, null, null, null, subject, null, null, limit == null ? null : limit.toString(), null);
    }

    String text() {
        if (q != null && q.length() > LONGEST) {
            throw Refusal.invalid("q", "must have at most " + LONGEST + " characters");
        }
        return q == null ? "" : q.strip();
    }

    Ranking ranking() {
        return Objects.requireNonNullElse(Literals.choice("mode", mode, Ranking.class), Ranking.HYBRID);
    }

    int most() {
        return Math.min(1000, Literals.count("limit", limit, 1, 50));
    }

    int skipped() {
        return Literals.count("offset", offset, 0, 0);
    }

    Selection selection(String agentId, Instant now) {
        Subject.check("subject", subject);
        MemoryType wantedType = Literals.choice("type", type, MemoryType.class);
        Tier wantedTier = Literals.choice("tier", tier, Tier.class);
        return Selection.live(agentId, now)
                .and("type = ?", wantedType == null ? null : wantedType.name())
                .and("tier = ?", wantedTier == null ? null : wantedTier.name())
                .and(
                        "tags @> ?::text[]",
                        tag == null || tag.isEmpty()
                                ? null
                                : tag.stream().map(Folding::tag).toArray(String[]::new))
                .and("subject = ?", subject)
                .and("shared = ?", Literals.flag("shared", shared))
                .and("updated_at > ?", Selection.sql(Literals.time("since", since)));
    }
}
