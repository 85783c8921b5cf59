package dev.maquette.api.asset;

import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.asset.AssetCard;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.AssetPage;
import dev.maquette.domain.request.Paging;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Avatars. */
@RestController
@RequestMapping("/api/avatars")
@Tag(name = "Avatars", description = "Uploaded models. Every instance has public starters, such as `avtr_starter`.")
class AvatarController extends AssetRoutes {

    AvatarController(UseCases uses) {
        super(AssetKind.AVATAR, uses);
    }

    @Schema(description = "A window on a list of avatars.")
    record AvatarList(
            List<AssetCard> avatars,
            long total,

            @Schema(description = AssetPage.TOTAL_EXACT, example = "true")
            boolean totalExact,

            int limit,
            int offset) {}

    @GetMapping
    @Access(value = Scope.AVATARS_READ, anonymous = true)
    @Operation(
            operationId = "listAvatars",
            summary = "List and search avatars",
            description =
                    "Lists the public avatars, or your workspace's. Names that start with `q` come first, then the newest.")
    AvatarList list(Caller caller, @ParameterObject AssetFilter filter, Paging paging) {
        AssetPage page = page(caller, filter, paging);
        return new AvatarList(page.assets(), page.total(), page.totalExact(), page.limit(), page.offset());
    }
}
