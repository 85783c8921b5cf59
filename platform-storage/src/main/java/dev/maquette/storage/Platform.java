package dev.maquette.storage;

import dev.maquette.domain.secret.SecretKeys;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.SetupException;
import dev.maquette.domain.settings.Site;
import dev.maquette.storage.database.Readiness;
import dev.maquette.storage.monitoring.Logging;
import java.net.BindException;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** Starts roles from {@link Settings} alone: Spring sees no variable, system property or file of the machine. */
public final class Platform {
    private Platform() {}

    /**
     * Starts the roles in one context, which the caller closes. It never migrates.
     *
     * @throws SetupException when a setting, the schema or the database role is not fit to serve
     */
    public static ConfigurableApplicationContext start(Settings settings, Class<?>... roles) {
        return run(Site.from(settings), check(settings), roles);
    }

    /** As the other, while the stores are still starting: {@code completed} is asked only before the first bean. */
    public static ConfigurableApplicationContext start(
            Settings given, Supplier<Settings> completed, Class<?>... roles) {
        return run(Site.from(given), beans -> check(completed.get()).accept(beans), roles);
    }

    /** Checks the settings, and gives what adds them to a context. */
    private static Consumer<ConfigurableListableBeanFactory> check(Settings settings) {
        Logging.start(settings);
        SecretKeys keys = SecretKeys.from(settings);
        Readiness.check(settings);
        return beans -> {
            beans.registerSingleton("settings", settings);
            beans.registerSingleton("secretKeys", keys);
        };
    }

    private static ConfigurableApplicationContext run(
            Site site, Consumer<ConfigurableListableBeanFactory> addSettings, Class<?>... roles) {
        SpringApplication application = new SpringApplication(Core.class);
        application.addPrimarySources(List.of(roles));
        boolean web = Arrays.stream(roles).anyMatch(role -> role.isAnnotationPresent(ServesHttp.class));
        application.setWebApplicationType(web ? WebApplicationType.SERVLET : WebApplicationType.NONE);
        application.setEnvironment(environment(site));
        application.setListeners(application.getListeners().stream()
                .filter(listener -> !(listener instanceof LoggingApplicationListener))
                .toList());
        application.setBannerMode(Banner.Mode.OFF);
        application.setLogStartupInfo(false);
        application.setRegisterShutdownHook(false);
        application.addInitializers(context -> {
            context.getBeanFactory().registerSingleton("site", site);
            context.addBeanFactoryPostProcessor(addSettings::accept);
        });
        try {
            return application.run();
        } catch (RuntimeException e) {
            throw explained(e, site);
        }
    }

    private static RuntimeException explained(RuntimeException failure, Site site) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SetupException setup) {
                return setup;
            }
            if (cause instanceof BindException || cause instanceof UnknownHostException) {
                return new SetupException(
                        "Cannot listen on " + site.host() + ":" + site.port() + " (" + cause.getMessage()
                                + "). Set MAQUETTE_PORT to a free port, and MAQUETTE_HOST to an address of this machine.",
                        failure);
            }
        }
        return failure;
    }

    private static ConfigurableEnvironment environment(Site site) {
        Map<String, Object> properties = new HashMap<>();
        properties.put("spring.config.location", "optional:classpath:/dev/maquette/no-config/");
        properties.put("spring.threads.virtual.enabled", true);
        properties.put("spring.jpa.open-in-view", false);
        properties.put("spring.jpa.hibernate.ddl-auto", "validate");
        properties.put("spring.jackson.property-naming-strategy", "SNAKE_CASE");
        properties.put("server.address", site.host());
        properties.put("server.port", site.port());
        ConfigurableEnvironment environment = new AbstractEnvironment() {};
        environment.getPropertySources().addFirst(new MapPropertySource("maquette", properties));
        return environment;
    }
}
