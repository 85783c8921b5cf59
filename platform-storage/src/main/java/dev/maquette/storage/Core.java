package dev.maquette.storage;

import java.time.Clock;
import java.time.ZoneOffset;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;

/** What every role shares: the use cases and their adapters. */
@Configuration(proxyBeanMethods = false)
// Nothing here is woven in by annotation, and looking for such methods on every bean slows the start.
@EnableAutoConfiguration(
        excludeName = {
            "org.springframework.boot.autoconfigure.aop.AopAutoConfiguration",
            "org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration"
        })
@AutoConfigurationPackage(basePackages = "dev.maquette.domain")
@ComponentScan({"dev.maquette.domain", "dev.maquette.storage", "dev.maquette.integrations"})
class Core {
    /** Ticks in milliseconds, so that a time reads the same before and after Postgres has stored it. */
    @Bean
    Clock clock() {
        return Clock.tickMillis(ZoneOffset.UTC);
    }
}
