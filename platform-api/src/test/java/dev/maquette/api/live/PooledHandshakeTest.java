package dev.maquette.api.live;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.TestServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class PooledHandshakeTest {
    /** Java's client and proxies upgrade a connection from their pool. Left to itself, Tomcat ends one at its 100th request. */
    @Test
    void aConnectionThatHasServedManyRequestsIsUpgradedAndNotClosed() throws IOException {
        String path = Driven.agent("public").path("/ws/viewer");
        URI server = URI.create(TestServer.get().url());
        try (Socket socket = new Socket(server.getHost(), server.getPort())) {
            socket.setSoTimeout(60_000);
            BufferedReader answers = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
            String host = " HTTP/1.1\r\nHost: " + server.getAuthority() + "\r\n";
            for (int request = 1; request < 100; request++) {
                assertThat(headOf(socket, answers, "HEAD /health" + host))
                        .first()
                        .asString()
                        .contains(" 200");
            }

            List<String> head = headOf(
                    socket,
                    answers,
                    "GET " + path + host + "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
                            + "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n");

            assertThat(head.getFirst()).contains(" 101");
            assertThat(head).filteredOn(line -> line.startsWith("connection:")).containsExactly("connection: upgrade");
        }
    }

    private static List<String> headOf(Socket socket, BufferedReader answers, String request) throws IOException {
        socket.getOutputStream().write((request + "\r\n").getBytes(US_ASCII));
        return answers.lines()
                .takeWhile(line -> !line.isEmpty())
                .map(line -> line.toLowerCase(Locale.ROOT))
                .toList();
    }
}
