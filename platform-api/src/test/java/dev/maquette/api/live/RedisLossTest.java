package dev.maquette.api.live;

import static dev.maquette.api.live.Driven.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.TestSocket;
import dev.maquette.domain.live.Viewers;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import dev.maquette.storage.live.RedisLiveStore;
import io.lettuce.core.RedisClient;
import io.lettuce.core.api.sync.RedisCommands;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;

class RedisLossTest {
    private static final URI REDIS = URI.create(TestServer.get().environment().get("MAQUETTE_REDIS_URL"));

    private final Driven agent = Driven.agent("private");

    @Test
    void afterAFlushViewersStartAnewWithOrWithoutAPush() {
        try (TestSocket viewer = agent.viewer()) {
            agent.post("/speak", "{'emotion': 'happy'}").expect(200);
            viewer.next("audio-seq");

            flush();
            JsonNode unasked = viewer.next();
            assertThat(unasked.get("snapshot").asBoolean()).isTrue();
            assertThat(unasked.get("emotion").asString()).isEqualTo("neutral");
            assertThat(viewer.next().get("count").asInt()).isZero();
            agent.post("/audio", "{'seq': 1, 'data': 'AAAA', 'sample_rate': 8000}")
                    .refused(409, "CONFLICT");

            flush();
            agent.push("{'text': 'Again'}");
            assertThat(viewer.next().get("snapshot").asBoolean()).isTrue();
            agent.push("{'text': 'And on'}");
            assertThat(viewer.next("state").get("text").asString()).isIn("Again", "And on");
        }
    }

    @Test
    void aReplicaThatLosesRedisRefusesAndItsViewersCatchUpAfterwards() throws Exception {
        BlockingQueue<String> seen = new LinkedBlockingQueue<>();
        try (Wire wire = new Wire();
                ConfigurableApplicationContext cutOff = TestServer.get()
                        .variant(Map.of("MAQUETTE_REDIS_URL", wire.url()), RedisLiveStore.class, Viewers.class)) {
            Viewers viewers = cutOff.getBean(Viewers.class);
            Runnable leave = viewers.follow(agent.id(), seen::add);
            assertThat(List.of(next(seen), next(seen)).getLast())
                    .isEqualTo(json("{'type': 'history', 'count': 0, 'entries': []}"));

            wire.cut();
            for (int attempt = 0; attempt < 3; attempt++) {
                assertThatThrownBy(() -> viewers.requireStore(agent.id()))
                        .isInstanceOfSatisfying(
                                Refusal.class,
                                refusal -> assertThat(refusal.code()).isEqualTo(ErrorCode.UNAVAILABLE));
            }
            agent.push("{'text': 'Missed'}");
            wire.whole = true;

            assertThat(next(seen).get("text").asString()).isEqualTo("Missed");
            assertThat(next(seen).at("/entries/0/text").asString()).isEqualTo("Missed");
            agent.push("{'text': 'Live'}");
            assertThat(next(seen).get("text").asString()).isEqualTo("Live");
            leave.run();
        }
    }

    private static JsonNode next(BlockingQueue<String> seen) throws InterruptedException {
        return Json.MAPPER.readTree(seen.poll(60, TimeUnit.SECONDS));
    }

    /** Takes this agent's part only, as other tests' budgets are in the same Redis. */
    private void flush() {
        try (RedisClient client = RedisClient.create(REDIS.toString())) {
            RedisCommands<String, String> redis = client.connect().sync();
            assertThat(redis.del(redis.keys("*" + agent.id() + "*").toArray(String[]::new)))
                    .isPositive();
            redis.scriptFlush();
        }
    }

    /** A way to the tests' Redis that can be cut. */
    private static final class Wire implements AutoCloseable {
        private final ServerSocket door = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
        private final List<Socket> open = new CopyOnWriteArrayList<>();
        private volatile boolean whole = true;

        Wire() throws IOException {
            CompletableFuture.runAsync(this::accept, Thread::startVirtualThread).isDone();
        }

        String url() {
            return REDIS.toString().replace(":" + REDIS.getPort(), ":" + door.getLocalPort());
        }

        void cut() throws IOException {
            whole = false;
            for (Socket socket : open) {
                socket.close();
            }
        }

        private void accept() {
            try {
                while (true) {
                    Socket near = door.accept();
                    if (!whole) {
                        near.close();
                        continue;
                    }
                    Socket far = new Socket(REDIS.getHost(), REDIS.getPort());
                    open.addAll(List.of(near, far));
                    Thread.startVirtualThread(() -> copy(near, far));
                    Thread.startVirtualThread(() -> copy(far, near));
                }
            } catch (IOException e) {
                assertThat(door.isClosed()).isTrue();
            }
        }

        private static void copy(Socket from, Socket to) {
            try (to) {
                from.getInputStream().transferTo(to.getOutputStream());
            } catch (IOException cut) {
                // Which is what this is for.
            }
        }

        @Override
        public void close() throws IOException {
            door.close();
            cut();
        }
    }
}
