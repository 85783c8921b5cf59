package dev.maquette.launcher.backup;

import dev.maquette.domain.settings.Settings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where the operator's settings say that an instance is, or is to be. */
public interface Instance {
    /** Gives the settings as the operator gave them. */
    Settings given();

    Path dataFolder();

    boolean embedsDatabase();

    /** Reaches every store of an instance, running or not, and migrates nothing. */
    Settings existing();

    /** As {@link #existing}, but makes the embedded stores if need be, with this secret key if one is given. */
    Settings existingOrNew(@Nullable String secretKey);
}
