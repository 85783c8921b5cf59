package dev.maquette.api.mcp.avatar;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.maquette.api.mcp.tool.Call;
import dev.maquette.api.mcp.tool.Offered;
import dev.maquette.api.mcp.tool.Window;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.AssetPage;
import dev.maquette.domain.asset.AssetQuery;
import dev.maquette.domain.asset.Library;
import dev.maquette.domain.request.Paging;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The clips that a render can play. */
@Offered(
        name = "list_animations",
        title = "List animations",
        description = """
            Lists the built-in animations and then the workspace's own. Any of them plays on any humanoid avatar:
            give its id to render_avatar as `animation`. The clips inside an avatar's own file are listed by
            inspect_model instead.\
            """,
        scopes = Scope.AVATARS_READ,
        effect = Offered.Effect.READS)
record ListAnimations(Library library) implements AvatarTool<ListAnimations.Input, ListAnimations.Output> {
    record Input(
            @Schema(description = Listed.WORDS) @Nullable String q,

            @Schema(description = "True searches everyone's public animations instead.")
            @JsonProperty("public")
            @Nullable
            Boolean everyones,

            @Schema(description = Window.LIMIT) @Nullable Integer limit,
            @Schema(description = Window.OFFSET) @Nullable Integer offset) {}

    record Output(List<Listed> animations, long total, boolean totalExact, int limit, int offset) {}

    @Override
    public Output call(Call call, Input input) {
        String words = Objects.requireNonNullElse(input.q(), "");
        Paging paging = Window.of(input.limit(), input.offset());
        AssetPage page = Boolean.TRUE.equals(input.everyones())
                ? library.list(
                        call.caller(), AssetKind.ANIMATION, new AssetQuery(false, words, List.of(), null), paging)
                : library.listWithBuiltIns(call.caller(), AssetKind.ANIMATION, words, paging);
        return new Output(Listed.all(page), page.total(), page.totalExact(), page.limit(), page.offset());
    }
}
