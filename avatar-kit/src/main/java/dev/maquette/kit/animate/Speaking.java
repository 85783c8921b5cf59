package dev.maquette.kit.animate;

import java.util.Map;

/** What a model says: the shapes of its mouth through time. */
public interface Speaking {
    /** When the performance may end, in seconds. */
    double end();

    /** Weights by viseme name; none while it is silent. */
    Map<String, Float> mouth(double seconds);

    /** How strongly it speaks around a time, from 0 to 1. This changes slowly, as a head moves. */
    double stress(double seconds);
}
