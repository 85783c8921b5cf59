package dev.maquette.storage.database;

import com.zaxxer.hikari.HikariDataSource;
import dev.maquette.domain.settings.Settings;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The runtime role's connections. */
@Configuration(proxyBeanMethods = false)
class ConnectionPool {
    @Bean
    HikariDataSource dataSource(DatabaseLink link, Settings settings) {
        return new WatchedPool(link, "maquette", settings.integer("DATABASE_POOL_SIZE", 16, 4, 1000), false);
    }
}
