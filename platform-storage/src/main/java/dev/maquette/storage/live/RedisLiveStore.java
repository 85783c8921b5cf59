package dev.maquette.storage.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maquette.domain.live.LiveStore;
import dev.maquette.domain.live.StateChange;
import dev.maquette.domain.settings.Settings;
import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.codec.Base16;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;
import org.springframework.stereotype.Component;

/** Runs each step as one call of {@code live.lua}, which describes what is stored. */
@Component
public class RedisLiveStore implements LiveStore, AutoCloseable {
    private static final String PREFIX = "maquette:live:";

    private final Map<String, Set<BiConsumer<Position, String>>> listeners = new ConcurrentHashMap<>();
    private final String script = script();
    private final String digest = Base16.digest(script.getBytes(UTF_8));
    private final RedisLink link;
    private final Clock clock;

    RedisLiveStore(Settings settings, Clock clock) {
        this.link = new RedisLink(settings, this::hear);
        this.clock = clock;
    }

    @Override
    public Snapshot read(String agentId, boolean withHistory) {
        List<String> read = run(agentId, withHistory ? "snapshot" : "read", List.of());
        return new Snapshot(
                new Position(read.get(0), Long.parseLong(read.get(1))), read.get(2), read.subList(3, read.size()));
    }

    @Override
    public String push(String agentId, StateChange change) {
        return run(agentId, "push", pairs(change)).getFirst();
    }

    @Override
    public String pushAndSilence(String agentId, StateChange change) {
        return run(agentId, "silence", pairs(change)).getFirst();
    }

    @Override
    public void settle(String agentId, long stateSeq) {
        run(agentId, "settle", List.of(Long.toString(stateSeq)));
    }

    @Override
    public Begun begin(String agentId, StateChange change) {
        List<String> begun = run(agentId, "begin", pairs(change));
        return new Begun(Long.parseLong(begun.get(0)), begun.get(1));
    }

    @Override
    public Tape tape(String agentId) {
        List<String> tape = run(agentId, "tape", List.of());
        return new Tape(Long.parseLong(tape.get(0)), tape.get(1).equals("1"), Long.parseLong(tape.get(2)), tape.get(3));
    }

    @Override
    public boolean append(String agentId, Tape read, String lipSync, List<String> messages) {
        List<String> arguments =
                new ArrayList<>(List.of(Long.toString(read.seq()), Long.toString(read.version()), lipSync));
        arguments.addAll(messages);
        return !run(agentId, "append", arguments).isEmpty();
    }

    @Override
    public boolean finish(String agentId, long seq, String message) {
        return !run(agentId, "finish", List.of(Long.toString(seq), message)).isEmpty();
    }

    @Override
    public void subscribe(String agentId, BiConsumer<Position, String> listener) {
        synchronized (listeners) {
            listeners
                    .computeIfAbsent(key(agentId), channel -> new CopyOnWriteArraySet<>())
                    .add(listener);
        }
        link.with(redis -> {
            redis.news().sync().subscribe(key(agentId));
            return true;
        });
    }

    @Override
    public void unsubscribe(String agentId, BiConsumer<Position, String> listener) {
        // Under the lock, so that Redis has it before the subscription of a listener that comes next.
        synchronized (listeners) {
            Set<BiConsumer<Position, String>> left = listeners.get(key(agentId));
            if (left != null && left.remove(listener) && left.isEmpty()) {
                listeners.remove(key(agentId));
                link.ifOpen()
                        .ifPresent(redis ->
                                redis.news().async().unsubscribe(key(agentId)).isDone());
            }
        }
    }

    @Override
    public void close() {
        link.close();
    }

    private void hear(String channel, String text) {
        String[] parts = text.split(" ", 3);
        Position position = new Position(parts[0], Long.parseLong(parts[1]));
        listeners.getOrDefault(channel, Set.of()).forEach(listener -> listener.accept(position, parts[2]));
    }

    private List<String> run(String agentId, String step, List<String> arguments) {
        String[] keys = {key(agentId), key(agentId) + ":history"};
        String epoch = Long.toHexString(ThreadLocalRandom.current().nextLong());
        String[] values = Stream.concat(Stream.of(step, epoch, Long.toString(clock.millis())), arguments.stream())
                .toArray(String[]::new);
        return link.with(redis -> {
            try {
                return redis.commands().sync().<List<String>>evalsha(digest, ScriptOutputType.MULTI, keys, values);
            } catch (RedisNoScriptException forgotten) {
                return redis.commands().sync().<List<String>>eval(script, ScriptOutputType.MULTI, keys, values);
            }
        });
    }

    private static String key(String agentId) {
        return PREFIX + "{" + agentId + "}";
    }

    private static List<String> pairs(StateChange change) {
        return change.fields().entrySet().stream()
                .flatMap(field -> Stream.of(field.getKey(), field.getValue()))
                .toList();
    }

    private static String script() {
        try {
            return new ClassPathResource("live.lua", RedisLiveStore.class).getContentAsString(UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
