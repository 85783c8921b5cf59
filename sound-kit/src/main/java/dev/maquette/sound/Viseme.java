package dev.maquette.sound;

import java.util.Locale;

/** A shape of the mouth, named as in VRM: the vowels a, i, u, e and o of Japanese or Spanish, and silence. */
public enum Viseme {
    AA,
    IH,
    OU,
    EE,
    OH,
    SIL;

    /** Gives the name in messages and in models. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
