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

/** The animation library. */
@RestController
@RequestMapping("/api/animations")
@Tag(name = "Animations", description = "Clips that play on any humanoid: VRMA files, and models with clips.")
class AnimationController extends AssetRoutes {

    AnimationController(UseCases uses) {
        super(AssetKind.ANIMATION, uses);
    }

    @Schema(description = "A window on a list of animations.")
    record AnimationList(
            List<AssetCard> animations,
            long total,

            @Schema(description = AssetPage.TOTAL_EXACT, example = "true")
            boolean totalExact,

            int limit,
            int offset) {}

    @GetMapping
    @Access(value = Scope.AVATARS_READ, anonymous = true)
    @Operation(
            operationId = "listAnimations",
            summary = "List and search animations",
            description = "Lists the public animations, among them the built-in clips such as `anim_wave`, whose files "
                    + "are VRMA; or your workspace's.")
    AnimationList list(Caller caller, @ParameterObject AssetFilter filter, Paging paging) {
        AssetPage page = page(caller, filter, paging);
        return new AnimationList(page.assets(), page.total(), page.totalExact(), page.limit(), page.offset());
    }
}
