package dev.maquette.worker.engine;

import java.io.IOException;

/** The engine died, hung or outgrew its memory. Unlike a bad model, this is worth another attempt. */
public final class EngineCrash extends RuntimeException {

    private static final long serialVersionUID = 1L;

    EngineCrash(String message) {
        super(message);
    }

    EngineCrash(String message, IOException cause) {
        super(message, cause);
    }
}
