package dev.maquette.embedded;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Redis on a loopback port, with a password. It keeps snapshots, which a crash cannot leave half written. */
record Redis(Daemon daemon, Map<String, String> settings) implements Service {
    static Daemon daemon(DataFolder folder) {
        return new Daemon(folder, "redis", "TERM");
    }

    static Redis start(DataFolder folder, Programs programs) throws IOException, InterruptedException {
        Path program = programs.redis();
        Path home = Disk.privateFolder(folder.resolve("redis"));
        int port = Daemon.freePort();
        String password = folder.secret("credentials/redis");
        // A file, because other users can read a command line.
        Path configuration = home.resolve("redis.conf");
        Disk.writePrivate(configuration, """
            bind 127.0.0.1
            port %d
            requirepass %s
            save 60 1
            stop-writes-on-bgsave-error no
            maxmemory 256mb
            maxmemory-policy volatile-lru
            """.formatted(port, password));
        Daemon daemon = daemon(folder);
        daemon.start(
                List.of(program.toString(), configuration.toString(), "--dir", home.toString()),
                () -> answers(port, password));
        return new Redis(daemon, Map.of("MAQUETTE_REDIS_URL", "redis://:" + password + "@127.0.0.1:" + port));
    }

    private static boolean answers(int port, String password) {
        String expected = "+OK\r\n+PONG\r\n";
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(2000);
            socket.getOutputStream().write(("AUTH " + password + "\r\nPING\r\n").getBytes(US_ASCII));
            return new String(socket.getInputStream().readNBytes(expected.length()), US_ASCII).equals(expected);
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public void close() {
        daemon.stop();
    }
}
