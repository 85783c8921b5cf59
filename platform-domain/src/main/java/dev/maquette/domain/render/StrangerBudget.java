package dev.maquette.domain.render;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.Downloads;
import dev.maquette.domain.limit.Budget;
import dev.maquette.domain.limit.RateLimits;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.settings.Settings;
import dev.maquette.protocol.RenderParameters;
import java.time.Duration;
import org.springframework.stereotype.Component;

/** Bounds what strangers can have drawn, in pixels times frames, for each address and for each avatar's owner. */
@Component
public class StrangerBudget {

    private static final long MEGAPIXEL = 1_000_000;
    private static final Duration PERIOD = Duration.ofMinutes(10);

    /** A tiny frame still takes a pass over the vertices. */
    private static final long LEAST_FRAME_COST = 256 * 256;

    private final RateLimits limits;
    private final Downloads downloads;
    private final boolean enabled;
    private final Budget ofAddress;
    private final Budget ofOwner;

    StrangerBudget(RateLimits limits, Downloads downloads, Settings settings) {
        this.limits = limits;
        this.downloads = downloads;
        enabled = settings.flag("RATE_LIMITS_ENABLED", true);
        long pixels = settings.integer("ANONYMOUS_RENDER_MEGAPIXELS", 100, 1, 1_000_000) * MEGAPIXEL;
        ofAddress = new Budget("pixels rendered without credentials", pixels, PERIOD);
        ofOwner = new Budget("pixels of this owner's avatars rendered without credentials", 5 * pixels, PERIOD);
    }

    /** Tells whether a render is small enough for a stranger with a full budget to have it drawn. */
    public boolean affords(Caller caller, String avatarId, RenderParameters parameters) {
        return !enabled || cost(caller, avatarId, parameters) <= ofAddress.capacity();
    }

    void spend(Caller stranger, RenderOrder order) {
        if (!enabled) {
            return;
        }
        long cost = cost(stranger, order.avatarId(), order.parameters());
        if (cost > ofAddress.capacity()) {
            throw Refusal.retryLater(
                    ErrorCode.RATE_LIMITED,
                    "Without credentials a render may have "
                            + ofAddress.capacity() + " pixels in all its frames, and this one has " + cost
                            + ". Ask for a smaller one, or send an API key.",
                    PERIOD);
        }
        limits.spend(ofAddress, stranger.address(), cost);
        try {
            limits.spend(ofOwner, order.model().workspaceId(), cost);
        } catch (Refusal refusal) {
            limits.refund(ofAddress, stranger.address(), cost);
            throw refusal;
        }
    }

    private long cost(Caller stranger, String avatarId, RenderParameters parameters) {
        double clipSeconds = parameters.lastsAsLongAsClip() ? clipSeconds(stranger, avatarId, parameters) : 0;
        int frames = Math.min(parameters.timeline(clipSeconds).frames(), parameters.mostFrames());
        return Math.max(LEAST_FRAME_COST, (long) parameters.width() * parameters.height()) * frames;
    }

    private double clipSeconds(Caller stranger, String avatarId, RenderParameters parameters) {
        try {
            return parameters
                    .animation()
                    .map(id -> downloads.longestClip(stranger, AssetKind.ANIMATION, id))
                    .orElseGet(() -> downloads.longestClip(stranger, AssetKind.AVATAR, avatarId));
        } catch (Refusal refusal) {
            if (refusal.code() == ErrorCode.UNAVAILABLE) {
                throw refusal;
            }
            // No built-in clip has that name, and the engine will say which do.
            return 0;
        }
    }
}
