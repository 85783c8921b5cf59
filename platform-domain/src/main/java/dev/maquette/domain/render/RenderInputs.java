package dev.maquette.domain.render;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.Catalog;
import dev.maquette.domain.asset.Model;
import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.protocol.Accessory;
import dev.maquette.protocol.Appearance;
import dev.maquette.protocol.RenderParameters;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Resolves everything that a render refers to, and refuses what the caller may not see, before any cache is asked. */
@Component
class RenderInputs {

    private final Catalog catalog;

    RenderInputs(Catalog catalog) {
        this.catalog = catalog;
    }

    /** Makes the order. What the request names is the caller's to see; what the avatar wears, its owner's. */
    RenderOrder resolve(Caller caller, Model avatar, RenderParameters asked, boolean metered) {
        Map<String, BlobId> accessories = new HashMap<>();
        List<Accessory> named = asked.appearance().accessories();
        for (int index = 0; index < named.size(); index++) {
            String path = "accessories[" + index + "].avatar_id";
            accessories.computeIfAbsent(
                    named.get(index).avatarId(),
                    id -> input(caller, AssetKind.AVATAR, id, path).blob());
        }

        Appearance saved = avatar.appearance();
        List<Accessory> worn = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        boolean wearsSaved = named.isEmpty()
                && !saved.accessories().isEmpty()
                && !asked.over(saved).appearance().accessories().isEmpty();
        for (Accessory accessory : wearsSaved ? saved.accessories() : List.<Accessory>of()) {
            catalog.modelFor(avatar.blob().workspaceId(), AssetKind.AVATAR, accessory.avatarId())
                    .ifPresentOrElse(
                            model -> {
                                accessories.put(accessory.avatarId(), model.blob());
                                worn.add(accessory);
                            },
                            () -> warnings.add("The saved accessory " + accessory.avatarId()
                                    + " is not available and was left out."));
        }
        RenderParameters parameters =
                asked.over(new Appearance(saved.hairColor(), saved.skinColor(), saved.eyeColor(), worn));

        BlobId animation = null;
        Optional<String> libraryId = asked.animation().filter(AssetKind.ANIMATION::isId);
        if (libraryId.isPresent()) {
            Model clip = input(caller, AssetKind.ANIMATION, libraryId.get(), "animation");
            if (clip.builtIn()) {
                parameters = parameters.with("animation", clip.slug());
            } else {
                animation = clip.blob();
            }
        }
        return new RenderOrder(
                avatar.id(), avatar.blob(), animation, accessories, null, parameters, warnings, metered, false);
    }

    private Model input(Caller caller, AssetKind kind, String id, String path) {
        try {
            return catalog.model(caller, kind, id, Wait.NONE);
        } catch (Refusal refusal) {
            if (refusal.code() != ErrorCode.NOT_FOUND) {
                throw refusal;
            }
            throw new Refusal(
                    ErrorCode.NOT_FOUND,
                    path + " names no " + kind + " that you can see. Check the id.",
                    List.of(new Refusal.Detail(path, "was not found")));
        }
    }
}
