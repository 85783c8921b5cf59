package dev.maquette.api.identity;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.api.testing.WebhookReceiver;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Role;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.access.Seat;
import dev.maquette.domain.blob.Content;
import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.chain.EnsNames;
import dev.maquette.domain.fetch.FetchException;
import dev.maquette.domain.identity.Confirmations;
import dev.maquette.domain.identity.Pins;
import dev.maquette.domain.identity.Preparations;
import dev.maquette.domain.identity.Resolver;
import dev.maquette.domain.ipfs.Ipfs;
import dev.maquette.domain.reputation.Trust;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** The use cases under other settings than the test server's: a real Kubo, a fake Pinata, and no chain. */
class IpfsTest {
    private static final String CID = "bafkreiepinbumzepnoln7co5vea4kf3lcctnqolb3u6bvsellgznymt2uq";
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Pins.Request PLAIN = new Pins.Request(null);
    private static TestKubo kubo;

    private final List<ConfigurableApplicationContext> variants = new ArrayList<>();
    private final Client owner = Client.register();

    @BeforeAll
    static void startKubo() throws IOException {
        kubo = TestKubo.start();
    }

    @AfterAll
    static void stopKubo() throws IOException {
        kubo.close();
    }

    @AfterEach
    void closeVariants() {
        variants.forEach(ConfigurableApplicationContext::close);
    }

    @Test
    void pinsEachVersionOfAnAvatarForGood() {
        ConfigurableApplicationContext site = withKubo();
        Pins pins = site.getBean(Pins.class);
        String avatar = Models.ready(owner, Models.square(0x102030ff));
        byte[] firstModel = owner.get(avatar + "/model.glb").bytes();

        Pins.Pin first = pins.pin(caller(), Models.idOf(avatar), PLAIN);
        assertThat(pins.pin(caller(), Models.idOf(avatar), PLAIN)).isEqualTo(first);
        owner.patch(
                        avatar + "?wait=120",
                        Map.of("storage_key", Models.presigned(owner, avatar, Models.square(0x405060ff))))
                .expect(200);
        Pins.Pin second = pins.pin(caller(), Models.idOf(avatar), PLAIN);

        assertThat(List.of(first.version(), second.version())).containsExactly(1, 2);
        assertThat(read(site, second.uri()))
                .isEqualTo(owner.get(avatar + "/model.glb").bytes())
                .isNotEqualTo(firstModel);
        assertThat(owner.get(avatar + "/pin-ipfs").json().findValuesAsString("cid"))
                .containsExactly(second.cid(), first.cid());
        owner.delete(avatar).expect(200);
        assertThat(Client.anonymous().get(first.gatewayUrl()).expect(200).bytes())
                .isEqualTo(firstModel);
        Client.at(kubo.apiUrl()).post("/api/v0/pin/ls?arg=" + first.cid(), null).expect(200);
    }

    @Test
    void pinsOnlyWithTheLicenceTheRightToReadAndRoomThatDeletingDoesNotFree() {
        Pins pins = withKubo().getBean(Pins.class);
        String restricted = Models.idOf(Models.ready(owner, Models.restricted()));
        String other = Models.idOf(Models.ready(owner, Models.square(0x708090ff)));
        Pins.Request acknowledged = new Pins.Request(true);

        refused(ErrorCode.LICENSE_RESTRICTED, () -> pins.pin(caller(), restricted, PLAIN));
        refused(ErrorCode.FORBIDDEN, () -> pins.pin(caller(Scope.AVATARS_WRITE), restricted, acknowledged));
        refused(ErrorCode.NOT_FOUND, () -> pins.pin(caller(), "avtr_starter", PLAIN));
        long size = pins.pin(caller(), restricted, acknowledged).sizeBytes();
        TestServer.get().limit(owner.workspaceId(), "max_storage_bytes = " + (size + 10));
        owner.delete("/api/avatars/" + restricted).expect(200);

        refused(ErrorCode.PLAN_LIMIT, () -> pins.pin(caller(), other, PLAIN));
    }

    @Test
    void aFileOnIpfsGetsItsTokenByASecondTransaction() {
        ConfigurableApplicationContext site = withKubo();
        Registrant aria = Registrant.of(owner, TestChain.newAddress(), "avatar_id", "avtr_starter");
        Preparations.Request request =
                new Preparations.Request(aria.agentId(), TestChain.ID, aria.wallet(), null, null);
        List<String> actions = new ArrayList<>();
        Preparations.Prepared prepared = site.getBean(Preparations.class).prepare(caller(), request);
        while (prepared.transaction() != null && actions.size() < 3) {
            actions.add(prepared.action());
            aria.confirm(TestChain.get()
                            .send(
                                    aria.wallet(),
                                    prepared.transaction().to(),
                                    prepared.transaction().data()))
                    .expect(200);
            prepared = site.getBean(Preparations.class).prepare(caller(), request);
        }

        assertThat(actions).containsExactly("register", "update");
        assertThat(new String(read(site, prepared.agentUri()), UTF_8)).isEqualTo(Json.write(prepared.manifest()));
        assertThat(prepared.manifest().at("/registrations/0/agentId").asBigInteger())
                .isEqualTo(prepared.chainAgentId());
        assertThat(read(site, prepared.manifest().at("/body/uri").asString()))
                .isEqualTo(owner.get(aria.path() + "/model.glb").bytes());
        assertThat(read(site, prepared.manifest().get("image").asString()))
                .isEqualTo(owner.get(aria.path() + "/thumbnail.png").bytes());
    }

    @Test
    void readsFromTheNodeOrTheGatewayUpToALimit() throws IOException {
        byte[] file = new byte[3_000_000];
        new Random(1).nextBytes(file);
        String cid = withKubo().getBean(Ipfs.class).pin("file.bin", "application/octet-stream", Content.of(file));
        String nobody = "http://127.0.0.1:" + TestServer.freePort();

        for (Map<String, String> settings : List.of(
                Map.of("MAQUETTE_IPFS_API_URL", kubo.apiUrl() + "/api/v0/"),
                Map.of("MAQUETTE_IPFS_API_URL", nobody, "MAQUETTE_IPFS_GATEWAY_URL", kubo.gatewayUrl() + "/ipfs/"))) {
            Ipfs ipfs = variant(settings).getBean(Ipfs.class);
            assertThat(read(ipfs, cid, file.length)).isEqualTo(file);
            assertThatThrownBy(() -> read(ipfs, cid, file.length - 1))
                    .isInstanceOfSatisfying(
                            FetchException.class,
                            e -> assertThat(e.isTooLarge()).isTrue());
            assertThatThrownBy(() -> read(ipfs, CID, 100)).hasMessage("could not be read from IPFS");
        }
    }

    @Test
    void pinataAloneBringsItsGateway() {
        assertThat(variant(Map.of("MAQUETTE_PINATA_JWT", "jwt"))
                        .getBean(Ipfs.class)
                        .gatewayUrl(CID))
                .contains("https://gateway.pinata.cloud/ipfs/" + CID);
    }

    @Test
    void aFailedPinNamesNoAddressAndUsesUpNoRoom() throws IOException {
        Pins pins = variant(Map.of("MAQUETTE_IPFS_API_URL", "http://127.0.0.1:" + TestServer.freePort()))
                .getBean(Pins.class);
        String avatar = Models.ready(owner, Models.square());

        assertThatThrownBy(() -> pins.pin(caller(), Models.idOf(avatar), PLAIN))
                .hasMessageNotContaining("127.0.0.1")
                .isInstanceOfSatisfying(Refusal.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.IPFS_FAILED));
        assertThat(TestServer.get()
                        .owner()
                        .sql("select * from ipfs_pin where source_id = ?")
                        .param(Models.idOf(avatar))
                        .query()
                        .listOfRows())
                .isEmpty();
        Answer unset = owner.post(avatar + "/pin-ipfs", null).refused(503, "IPFS_FAILED");
        assertThat(unset.body()).contains("MAQUETTE_IPFS_API_URL");
    }

    @Test
    void sendsPinataAPublicFileUnderItsToken() {
        WebhookReceiver pinata = new WebhookReceiver();
        Ipfs ipfs = variant(Map.of("MAQUETTE_PINATA_JWT", "a.b.c", "MAQUETTE_PINATA_BASE_URL", pinata.url()))
                .getBean(Ipfs.class);
        Content file = Content.of("hi".getBytes(ISO_8859_1));
        pinata.answer(
                200, "{\"data\":{\"id\":\"1\",\"name\":\"a.json\",\"cid\":\"" + CID + "\",\"size\":2}}", Map.of());

        assertThat(ipfs.pin("a.json", "application/json", file)).isEqualTo(CID);

        WebhookReceiver.Post sent = pinata.next();
        assertThat(sent.header("authorization")).isEqualTo("Bearer a.b.c");
        assertThat(sent.body())
                .contains("name=\"network\"\r\n\r\npublic\r\n")
                .endsWith("name=\"file\"; filename=\"a.json\"\r\nContent-Type: application/json\r\n\r\nhi\r\n--"
                        + sent.header("content-type").replace("multipart/form-data; boundary=", "") + "--\r\n");
        refused(
                ErrorCode.PAYLOAD_TOO_LARGE,
                () -> ipfs.pin("a.glb", "model/gltf-binary", new Content(100_000_001, file.opener())));
        for (Map.Entry<Integer, String> failure : Map.of(
                        401, "{\"error\":\"no\"}", 200, "<html>", 201, "{\"data\":{\"cid\":\"../x\"}}")
                .entrySet()) {
            pinata.answer(failure.getKey(), failure.getValue(), Map.of());
            refused(ErrorCode.IPFS_FAILED, () -> ipfs.pin("a.json", "application/json", file));
        }
    }

    @Test
    void sendsTheLoginInKubosUrlAsAHeaderAndGuardsAGatewaysRedirect() {
        WebhookReceiver node = new WebhookReceiver();
        WebhookReceiver inside = new WebhookReceiver();
        Ipfs ipfs = variant(Map.of(
                        "MAQUETTE_IPFS_API_URL",
                        node.url().replace("//", "//kim:p%40ss@"),
                        "MAQUETTE_IPFS_GATEWAY_URL",
                        node.url()))
                .getBean(Ipfs.class);
        // The test server's guard lets 127.0.0.1 through, but not the name localhost.
        node.answer(302, "", Map.of("Location", inside.url().replace("127.0.0.1", "localhost")));

        assertThatThrownBy(() -> read(ipfs, CID, 100)).isInstanceOf(FetchException.class);
        assertThat(node.next().header("authorization")).isEqualTo("Basic a2ltOnBAc3M=");
        assertThat(inside.hasMore()).isFalse();

        node.answer(302, "", Map.of("Location", inside.url()));
        inside.answer(200, "hi", Map.of());
        assertThat(read(ipfs, CID, 100)).asString(UTF_8).isEqualTo("hi");
    }

    @ParameterizedTest
    @CsvSource({
        "ipfs://CID, CID",
        "IPFS://ipfs/CID/a b/c+d.json?x#y, CID/a%20b/c%2Bd.json",
        "ipfs://CID/a&arg=b, CID/a%26arg%3Db",
        "ipfs://CID/../../api,",
        "ipfs://CID/%2e%2e/x,",
        "ipfs://CID/a%2fb,",
        "ipfs://CID/%zz,",
        "ipfs://short,",
        "https://CID,"
    })
    void aUriCannotLeadOutOfItsContent(String uri, String path) {
        assertThat(Ipfs.pathOf(uri.replace("CID", CID))
                        .map(found -> found.replace(CID, "CID"))
                        .orElse(null))
                .isEqualTo(path);
    }

    @Test
    void withNoChainTheChainsUseCasesSaySo() {
        ConfigurableApplicationContext site = variant(Map.of());

        for (ThrowingCallable use : List.<ThrowingCallable>of(
                () -> site.getBean(Preparations.class)
                        .prepare(caller(), new Preparations.Request(null, null, null, null, null)),
                () -> site.getBean(Confirmations.class).confirm(caller(), new Confirmations.Request(null, null, null)),
                () -> site.getBean(Resolver.class).byToken(1, "1"),
                () -> site.getBean(EnsNames.class).addressOf("aria.eth"),
                () -> site.getBean(Trust.class).reputation(1, "1", null, null, null, "test"),
                () -> site.getBean(Trust.class).validations(1, "1", null, "test"))) {
            refused(ErrorCode.CHAIN_NOT_SUPPORTED, use);
        }
    }

    private ConfigurableApplicationContext withKubo() {
        Map<String, String> settings = new HashMap<>(TestChain.settings());
        settings.putAll(Map.of("MAQUETTE_IPFS_API_URL", kubo.apiUrl(), "MAQUETTE_IPFS_GATEWAY_URL", kubo.gatewayUrl()));
        return variant(settings);
    }

    private ConfigurableApplicationContext variant(Map<String, String> settings) {
        variants.add(TestServer.get()
                .variant(
                        settings,
                        hidden("integrations.ipfs.IpfsServices"),
                        hidden("integrations.ens.ChainNames"),
                        hidden("domain.identity.Publisher"),
                        Chains.class,
                        Pins.class,
                        Preparations.class,
                        Confirmations.class,
                        Resolver.class,
                        Trust.class));
        return variants.getLast();
    }

    private static Class<?> hidden(String name) {
        return ClassUtils.resolveClassName("dev.maquette." + name, null);
    }

    private Caller caller(Scope... scopes) {
        Seat seat = new Seat(owner.workspaceId(), Role.OWNER, false, 100);
        return new Caller(
                Caller.Kind.KEY,
                owner.userId(),
                null,
                seat,
                Set.of(scopes.length == 0 ? Scope.values() : scopes),
                "192.0.2.1");
    }

    private static byte[] read(ConfigurableApplicationContext site, String uri) {
        return read(site.getBean(Ipfs.class), Ipfs.pathOf(uri).orElseThrow(), 50_000_000);
    }

    private static byte[] read(Ipfs ipfs, String path, long mostBytes) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        ipfs.read(path, mostBytes, PATIENCE, body -> {
            file.reset();
            return body.transferTo(file);
        });
        return file.toByteArray();
    }

    private static void refused(ErrorCode code, ThrowingCallable use) {
        assertThatThrownBy(use)
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo(code));
    }
}
