package dev.maquette.launcher.doctor;

import dev.maquette.domain.secret.Ids;
import dev.maquette.domain.settings.Settings;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.ScriptOutputType;
import java.time.Duration;

/** Writes a key that expires at once from a script, which is how rate limits are counted. */
final class RedisCheck {
    private static final String REMEDY =
            "Check MAQUETTE_REDIS_URL. It must name a primary that runs, and a user who may run scripts and write.";

    private RedisCheck() {}

    static Finding run(Settings settings) {
        return Finding.of("redis", REMEDY, () -> {
            RedisURI address =
                    RedisURI.create(settings.url("REDIS_URL", "redis", "rediss").orElseThrow());
            address.setTimeout(Duration.ofSeconds(15));
            RedisClient client = RedisClient.create(address);
            try (var connection = client.connect()) {
                String script = "return redis.call('psetex', KEYS[1], 1, '')";
                connection.sync().eval(script, ScriptOutputType.STATUS, Ids.next("doctor"));
                return address.getHost() + ":" + address.getPort() + " ran a script that writes.";
            } finally {
                client.shutdown(Duration.ZERO, Duration.ofSeconds(2));
            }
        });
    }
}
