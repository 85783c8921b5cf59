package dev.maquette.sound;

/** Says why bytes are no sound that can be used, in words for whoever sent them. */
public final class SoundException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public SoundException(String message) {
        super(message);
    }
}
