package dev.maquette.worker;

import java.io.File;
import java.nio.file.Path;

/** The disk on which a worker keeps its files. */
record ScratchDisk(Path folder) {

    /** An engine's native libraries and a usual job fit in this. */
    static final int RESERVE_MEGABYTES = 32;

    /** Some network file systems report no size at all, and are taken to have room. */
    boolean isFull() {
        File place = folder.toFile();
        return place.getUsableSpace() < (long) RESERVE_MEGABYTES << 20 && place.getTotalSpace() > 0;
    }
}
