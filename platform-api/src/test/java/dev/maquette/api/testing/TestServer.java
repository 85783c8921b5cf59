package dev.maquette.api.testing;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.maquette.api.ApiRole;
import dev.maquette.domain.settings.Settings;
import dev.maquette.domain.settings.Site;
import dev.maquette.embedded.EmbeddedServices;
import dev.maquette.storage.Platform;
import dev.maquette.storage.database.DatabaseUrl;
import dev.maquette.storage.database.Migrations;
import dev.maquette.worker.WorkerRole;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.util.FileSystemUtils;

/** One server for the whole test JVM, on real Postgres, S3, Redis and SMTP, reached over real HTTP. */
public final class TestServer {
    public static final MovableClock CLOCK = new MovableClock();

    private static TestServer shared;

    private final Map<String, String> environment;
    private final ConfigurableApplicationContext context;
    private final JdbcClient owner;
    private final GreenMail mail;
    private ConfigurableApplicationContext replica;

    /** Puts the movable clock in the real one's place. */
    public static class MovableTime {
        @Bean
        @Primary
        Clock movableClock() {
            return CLOCK;
        }
    }

    private TestServer() throws IOException {
        Path folder = Files.createTempDirectory("maquette-test");
        ServerSetup smtp = new ServerSetup(0, "127.0.0.1", "smtp").dynamicPort();
        smtp.setServerStartupTimeout(30_000);
        mail = new GreenMail(smtp);
        mail.start();
        EmbeddedServices services = EmbeddedServices.start(
                folder,
                Map.of(
                        "MAQUETTE_PORT",
                        Integer.toString(freePort()),
                        "MAQUETTE_SMTP_URL",
                        "smtp://127.0.0.1:" + mail.getSmtp().getPort(),
                        // Each client then has an address, and so an anonymous budget, of its own.
                        "MAQUETTE_TRUSTED_PROXIES",
                        "127.0.0.1",
                        // Tests' own file servers listen on 127.0.0.1; under the name localhost they are refused.
                        "MAQUETTE_FETCH_ALLOW_HOSTS",
                        "127.0.0.1",
                        // A busy machine is no outage, and jobs that tests leave behind need not end.
                        "MAQUETTE_STORE_TIMEOUT_SECONDS",
                        "120",
                        "MAQUETTE_DRAIN_SECONDS",
                        "1",
                        "MAQUETTE_BCRYPT_COST",
                        "4"));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(services, folder)));
        environment = new HashMap<>(services.settings());
        environment.putAll(FakeProviders.settings());
        environment.putAll(TestChain.settings());
        Migrations.run(settings());
        owner = JdbcClient.create(
                new SingleConnectionDataSource(DatabaseUrl.owner(settings()).connect(), true));
        // No test of this server crashes Postgres, so none needs to wait for its disk.
        owner.sql("do $$ begin execute format('alter database %I set synchronous_commit = off',"
                        + " current_database()); end $$")
                .update();
        owner.sql("update plan set requests_per_minute = 100000 where name = 'team'")
                .update();
        context = Platform.start(settings(), ApiRole.class, WorkerRole.class, MovableTime.class);
    }

    public static synchronized TestServer get() {
        if (shared == null) {
            try {
                shared = new TestServer();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return shared;
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private void stop(EmbeddedServices services, Path folder) {
        try (services) {
            if (replica != null) {
                replica.close();
            }
            if (context != null) {
                context.close();
            }
            mail.stop();
        }
        FileSystemUtils.deleteRecursively(folder.toFile());
    }

    public Map<String, String> environment() {
        return environment;
    }

    public Settings settings() {
        return Settings.of(environment);
    }

    public String url() {
        return Site.from(settings()).publicUrl();
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    /** Gives a second API on the same stores and public URL. It is started once, when it is first needed. */
    public synchronized ConfigurableApplicationContext replica() throws IOException {
        if (replica == null) {
            Map<String, String> settings = new HashMap<>(environment);
            settings.putAll(Map.of("MAQUETTE_PORT", Integer.toString(freePort()), "MAQUETTE_PUBLIC_URL", url()));
            replica = Platform.start(Settings.of(settings), ApiRole.class, MovableTime.class);
        }
        return replica;
    }

    public String replicaUrl() throws IOException {
        return "http://localhost:" + replica().getBean(Site.class).port();
    }

    /** Makes some use cases anew under other {@code MAQUETTE_} settings, over this server's stores and other beans. */
    public ConfigurableApplicationContext variant(Map<String, String> settings, Class<?>... useCases) {
        AnnotationConfigApplicationContext variant = new AnnotationConfigApplicationContext();
        // Not its parent as a context, which would be told that the variant has closed.
        variant.getBeanFactory().setParentBeanFactory(context.getBeanFactory());
        variant.registerBean(Settings.class, () -> Settings.of(settings), bean -> bean.setPrimary(true));
        variant.register(useCases);
        variant.refresh();
        return variant;
    }

    /** Gives SQL as the schema's owner, whom no policy binds: for what only an operator can do or see. */
    public JdbcClient owner() {
        return owner;
    }

    public GreenMail mail() {
        return mail;
    }

    /** Moves a workspace to a plan of its own: the team plan with changes such as {@code "max_avatars = 2"}. */
    public void limit(String workspaceId, String changes) {
        String plan = "test-" + UUID.randomUUID().toString().substring(0, 8);
        owner.sql("""
            insert into plan select (jsonb_populate_record(p, jsonb_build_object('name', ?::text))).*
            from plan p where name = 'team'\
            """).param(plan).update();
        owner.sql("update plan set " + changes + " where name = ?").param(plan).update();
        owner.sql("update workspace set plan = ? where id = ?")
                .params(plan, workspaceId)
                .update();
    }
}
