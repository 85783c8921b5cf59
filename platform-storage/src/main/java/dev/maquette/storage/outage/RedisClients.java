package dev.maquette.storage.outage;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import java.net.URI;
import java.time.Duration;
import java.util.function.Function;

/** Makes Redis clients that fail quickly, and leave reconnecting to their owner. */
public final class RedisClients {
    private RedisClients() {}

    public static RedisClient create(Function<RedisURI, RedisClient> maker, URI url, Duration timeout) {
        RedisURI address = RedisURI.create(url);
        address.setTimeout(timeout);
        RedisClient client = maker.apply(address);
        client.setOptions(ClientOptions.builder()
                .autoReconnect(false)
                .socketOptions(SocketOptions.builder().connectTimeout(timeout).build())
                .build());
        return client;
    }
}
