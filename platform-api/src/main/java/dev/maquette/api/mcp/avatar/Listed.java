package dev.maquette.api.mcp.avatar;

import dev.maquette.api.mcp.tool.Excerpt;
import dev.maquette.api.mcp.tool.Window;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.AssetPage;
import dev.maquette.domain.asset.AssetQuery;
import dev.maquette.domain.asset.AssetStatus;
import dev.maquette.domain.asset.Library;
import dev.maquette.domain.asset.Visibility;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An avatar or an animation in a list. */
record Listed(
        String id,
        String name,
        String slug,

        @Schema(description = "Its first 200 characters.") @Nullable
        String description,

        @Nullable List<String> tags,
        Visibility visibility,
        AssetStatus status,
        long sizeBytes,
        @Nullable Boolean builtIn) {

    static final String WORDS = "Words that must all occur, whole or in part, in the name, slug, tags or description.";

    /** A window on a list of avatars. */
    record Avatars(List<Listed> avatars, long total, boolean totalExact, int limit, int offset) {
        static Avatars of(AssetPage page) {
            return new Avatars(all(page), page.total(), page.totalExact(), page.limit(), page.offset());
        }
    }

    /** What to look for among avatars. */
    record Search(
            @Schema(description = WORDS) @Nullable String q,

            @Schema(description = "Tags that must all be there.") @Nullable
            List<String> tags,

            @Schema(description = Window.LIMIT) @Nullable Integer limit,
            @Schema(description = Window.OFFSET) @Nullable Integer offset) {

        Avatars in(Library library, Caller caller, boolean mine) {
            List<String> wanted = tags == null
                    ? List.of()
                    : tags.stream().filter(Objects::nonNull).toList();
            AssetQuery query = new AssetQuery(mine, Objects.requireNonNullElse(q, ""), wanted, null);
            return Avatars.of(library.list(caller, AssetKind.AVATAR, query, Window.of(limit, offset)));
        }
    }

    static List<Listed> all(AssetPage page) {
        return page.assets().stream()
                .map(card -> new Listed(
                        card.id(),
                        card.name(),
                        card.slug(),
                        card.description().isEmpty() ? null : Excerpt.of(card.description()),
                        card.tags().isEmpty() ? null : card.tags(),
                        card.visibility(),
                        card.status(),
                        card.sizeBytes(),
                        card.builtIn() ? true : null))
                .toList();
    }
}
