package dev.maquette.engine;

import dev.maquette.kit.animate.Speaking;
import dev.maquette.sound.LipSync;
import dev.maquette.sound.Sound;
import dev.maquette.sound.VisemeFrame;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A sound's visemes as a mouth that glides from each shape to the next. */
final class Lips implements Speaking {
    /** Lips take their shape a little before it is heard. */
    private static final double LEAD_SECONDS = 0.02;

    /** A viseme at full weight is a shout on most models. */
    private static final double WIDEST = 0.8;

    private static final double GLIDE_SECONDS = 0.05;
    private static final double STRESS_SECONDS = 0.3;

    private final List<VisemeFrame> frames;
    private final double start;
    private final double end;

    /** Speaks from {@code start}, in a performance that goes on for {@code seconds}. */
    Lips(Sound sound, double start, double seconds) {
        frames = LipSync.of(sound);
        this.start = start;
        end = start + seconds;
    }

    @Override
    public double end() {
        return end;
    }

    @Override
    public Map<String, Float> mouth(double seconds) {
        return around(seconds - start + LEAD_SECONDS, GLIDE_SECONDS);
    }

    @Override
    public double stress(double seconds) {
        return around(seconds - start, STRESS_SECONDS).values().stream()
                .mapToDouble(Float::doubleValue)
                .sum();
    }

    /** Averages the frames within reach of a time, the nearer the more. */
    private Map<String, Float> around(double time, double reach) {
        Map<String, Float> weights = new TreeMap<>();
        double step = LipSync.FRAME_SECONDS;
        double total = 0;
        for (int i = (int) Math.ceil((time - reach) / step); i * step < time + reach; i++) {
            double share = Math.max(0, 1 - Math.abs(i * step - time) / reach);
            total += share;
            if (i >= 0 && i < frames.size() && frames.get(i).weight() > 0) {
                weights.merge(
                        frames.get(i).viseme().toString(),
                        (float) (share * frames.get(i).weight()),
                        Float::sum);
            }
        }
        float whole = (float) (total / WIDEST);
        weights.replaceAll((viseme, weight) -> weight / whole);
        return weights;
    }
}
