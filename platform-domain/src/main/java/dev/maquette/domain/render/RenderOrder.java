package dev.maquette.domain.render;

import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.secret.Tokens;
import dev.maquette.protocol.EngineLaunch;
import dev.maquette.protocol.RenderParameters;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The payload of a {@code render} or {@code playback} job, with every input resolved to a blob.
 *
 * @param accessories by the {@code avatar_id} that the parameters use
 * @param sound the sound file that the avatar speaks
 * @param warnings what was left out before the engine was asked
 * @param metered whether the time counts against the workspace's render seconds
 * @param playback whether it asks for the avatar's playback file, and not for a picture
 */
public record RenderOrder(
        String avatarId,
        BlobId model,
        @Nullable BlobId animation,
        Map<String, BlobId> accessories,
        @Nullable BlobId sound,
        RenderParameters parameters,
        List<String> warnings,
        boolean metered,
        boolean playback) {
    RenderOrder forPlayback() {
        return new RenderOrder(avatarId, model, null, accessories, null, parameters, warnings, false, true);
    }

    RenderOrder speaking(BlobId file) {
        return new RenderOrder(avatarId, model, animation, accessories, file, parameters, warnings, metered, false);
    }

    /** Names the picture: whatever can change it is in here. */
    String key() {
        return Tokens.hash(String.join(
                "\n",
                EngineLaunch.VERSION,
                model.sha256(),
                animation == null ? "" : animation.sha256(),
                new TreeMap<>(accessories).values().stream().map(BlobId::sha256).collect(Collectors.joining(",")),
                playback ? "playback " + parameters.canonical() : parameters.canonical(),
                warnings + (sound == null ? "" : sound.sha256())));
    }
}
