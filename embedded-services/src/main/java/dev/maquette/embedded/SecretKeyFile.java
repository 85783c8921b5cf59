package dev.maquette.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The secret key that a data folder keeps for an instance whose settings name none. */
public record SecretKeyFile(Path dataFolder) {
    static final String NAME = "secret.key";

    public Path path() {
        return dataFolder.resolve(NAME);
    }

    public Optional<String> read() {
        try {
            return Files.exists(path()) ? Optional.of(Files.readString(path()).strip()) : Optional.empty();
        } catch (IOException e) {
            throw new StartFailure("Cannot read " + path() + ": " + e, e);
        }
    }

    /** Puts a key in place. Another that was there is kept beside it, as some database may still need it. */
    public void replace(String key) throws IOException {
        Optional<String> before = read();
        if (before.equals(Optional.of(key))) {
            return;
        }
        if (before.isPresent()) {
            Disk.writePrivate(Files.createTempFile(dataFolder, NAME + ".replaced-", ""), before.get() + "\n");
        }
        Disk.writePrivate(path(), key + "\n");
    }
}
