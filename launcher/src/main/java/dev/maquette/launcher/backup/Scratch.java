package dev.maquette.launcher.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.secret.Tokens;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.springframework.util.FileSystemUtils;

/** A private folder for what is on its way into or out of an archive. It goes on Ctrl-C too. */
final class Scratch implements AutoCloseable {
    private final Path folder;
    private final Thread cleaner = new Thread(this::clear);

    /** Writes content to a stream, which it leaves open or closes as it likes. */
    interface Source {
        void writeTo(OutputStream out) throws IOException;
    }

    /** A finished file. */
    record Piece(Path path, String sha256) {}

    Scratch(Path parent) throws IOException {
        folder = Files.createTempDirectory(parent, ".maquette-");
        Runtime.getRuntime().addShutdownHook(cleaner);
    }

    static Path systemFolder() {
        return Path.of(System.getProperty("java.io.tmpdir"));
    }

    Path file() throws IOException {
        return Files.createTempFile(folder, null, null);
    }

    Piece write(Source source) throws IOException {
        Path path = file();
        MessageDigest digest = Tokens.sha256();
        try (OutputStream out =
                new BufferedOutputStream(new DigestOutputStream(Files.newOutputStream(path), digest), 64 << 10)) {
            source.writeTo(out);
        }
        return new Piece(path, HexFormat.of().formatHex(digest.digest()));
    }

    Piece text(String content) throws IOException {
        return write(out -> out.write(content.getBytes(UTF_8)));
    }

    private void clear() {
        FileSystemUtils.deleteRecursively(folder.toFile());
    }

    @Override
    public void close() {
        clear();
        Runtime.getRuntime().removeShutdownHook(cleaner);
    }
}
