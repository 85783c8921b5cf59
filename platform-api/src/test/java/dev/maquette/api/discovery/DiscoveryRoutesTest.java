package dev.maquette.api.discovery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maquette.api.discovery.Loopback.Reply;
import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestChain;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.registry.Discovery;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.abi.datatypes.DynamicBytes;
import tools.jackson.databind.JsonNode;

/** The public routes, over the shared registry. Each test searches for a word of its own. */
class DiscoveryRoutesTest {
    private final TestServer server = TestServer.get();
    private final TestChain anvil = TestChain.get();
    private final Client stranger = Client.anonymous();
    private final String owner = TestChain.newAddress();
    private final String word = "w" + UUID.randomUUID().toString().substring(0, 8);
    private final Loopback site = new Loopback();
    private final Indexer indexer = Indexer.of(TestChain.URL, TestChain.IDENTITY, anvil.height() + 1);

    @AfterEach
    void end() {
        indexer.close();
        site.close();
    }

    @Test
    void searchesAndCounts() {
        long aria = register(Map.of(
                "name", "Ária " + word, "description", "A 100% guide", "body", Map.of("uri", site.url() + "/a.glb")));
        long flat = register(Map.of("name", word, "services", List.of(Map.of("name", "MCP", "endpoint", site.url()))));
        indexer.crawl();

        Answer all = stranger.get("/api/explore?q=" + word + "&chain=31337&net=testnet&cursor=&limit=")
                .expect(200);
        assertThat(ids(all)).containsExactly(flat, aria);
        assertThat(List.of(all.text("/total"), all.text("/total_3d"))).containsExactly("2", "1");
        assertThat(all.json().get("cursor").isNull()).isTrue();
        assertThat(all.text("/agents/0/services/0/endpoint")).isEqualTo(site.url());
        assertThat(all.text("/agents/1/url")).isEqualTo(server.url() + "/a/31337/" + aria);
        for (String query : List.of("q=ARIA+" + word, "q=%25", "only3d=1", "q=a+100+guide+aria+" + word)) {
            assertThat(ids(stranger.get("/api/explore?" + query))).as(query).containsExactly(aria);
        }
        assertThat(ids(stranger.get("/api/explore?q=mcp"))).containsExactly(flat);
        assertThat(ids(stranger.get("/api/explore?q=z+100+guide+aria+" + word))).isEmpty();
        assertThat(ids(stranger.get("/api/explore?net=mainnet"))).isEmpty();
        assertThat(ids(stranger.get("/api/explore?sort=oldest&q=" + owner.toLowerCase(Locale.ROOT))))
                .containsExactly(aria, flat);
        Answer showcase = stranger.get("/api/showcase");
        assertThat(ids(showcase)).containsExactly(aria);
        assertThat(showcase.header("Cache-Control"))
                .isEqualTo("public, max-age=60, s-maxage=60, stale-while-revalidate=300");
    }

    @ParameterizedTest
    @ValueSource(strings = {"newest", "oldest"})
    void pagesGiveEachAgentOnceUnderEqualTimesAndNewRegistrations(String sort) {
        List<Long> expected = new ArrayList<>();
        anvil.rpc("anvil_setBlockTimestampInterval", 0);
        try {
            IntStream.range(0, 7).forEach(i -> expected.add(register(Map.of())));
        } finally {
            anvil.rpc("anvil_removeBlockTimestampInterval");
        }
        indexer.crawl();
        assertThat(Set.copyOf(stranger.get("/api/explore").json().findValuesAsString("registered_at")))
                .hasSize(1);

        List<Long> seen = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            Answer page = stranger.get("/api/explore?limit=3&sort=" + sort + "&cursor=" + cursor);
            seen.addAll(ids(page));
            cursor = page.json().get("cursor").asString(null);
            long added = register(Map.of());
            indexer.crawl();
            if (cursor != null && sort.equals("oldest")) {
                expected.add(added);
            }
        }
        assertThat(seen).isEqualTo(sort.equals("oldest") ? expected : expected.reversed());
        assertThat(ids(stranger.get("/api/explore?sort=" + sort + "&cursor=2001-01-10T10:00:00Z"))
                        .isEmpty())
                .isEqualTo(sort.equals("newest"));
    }

    @Test
    void findsAnOwnersAgentsByTheirEnsNameAndAnyOtherNameAsAWord() {
        long owned = register(Map.of("name", "Aria"));
        long named = anvil.register(TestChain.newAddress(), Indexer.named("no" + word + ".eth"));
        anvil.name(owner, word + ".eth");
        indexer.crawl();

        assertThat(ids(stranger.get("/api/explore?q=" + word + ".ETH"))).containsExactly(owned);
        assertThat(ids(stranger.get("/api/explore?q=no" + word + ".eth"))).containsExactly(named);
    }

    @Test
    void namesWhatIsWrongWithARequest() {
        for (String query : List.of(
                "cursor=x",
                "cursor=2026-01-10T10:00:00Z,1",
                "cursor=%2B999999999-01-10T10:00:00Z",
                "limit=0",
                "limit=x",
                "chain=base",
                "net=dev",
                "sort=best",
                "only3d=2",
                "q=" + "x".repeat(201),
                "q=%00")) {
            stranger.get("/api/explore?" + query).invalid(query.substring(0, query.indexOf('=')));
        }
        stranger.get("/api/showcase?chain=1").refused(400, "CHAIN_NOT_SUPPORTED");
        stranger.get("/api/erc8004/1/1").refused(400, "CHAIN_NOT_SUPPORTED");
        stranger.get("/api/erc8004/31337/-1").invalid("agentId");
        stranger.get("/api/erc8004/31337/" + BigInteger.TWO.pow(256)).invalid("agentId");
        stranger.get("/api/erc8004/31337/987654321").refused(404, "AGENT_NOT_FOUND");
        stranger.get(path(anvil.register(owner, ""))).refused(404, "NOT_FOUND");
        String broken = path(anvil.register(owner, "javascript:alert(1)"));
        stranger.get(broken).refused(502, "AGENT_FILE_ERROR");
        assertThat(stranger.get(broken + "/card").body())
                .contains("\"unreadable\"")
                .doesNotContain("alert");
    }

    @Test
    void oneAgentIsAsTheChainHasItWhereverTheCrawlerIs() {
        String file = "{\"name\":\"<b>Aria</b>\",\"own\":[123456789012345678901234567890,1.10]}";
        long id = anvil.register(owner, site.put("/aria.json", file));

        Answer raw = stranger.get(path(id)).expect(200);
        assertThat(raw.body()).isEqualTo(file);
        assertThat(raw.header("Content-Type")).startsWith("application/json");
        assertThat(raw.header("X-Content-Type-Options")).isEqualTo("nosniff");
        assertThat(stranger.get(path(id) + "/card").json().get("registered_at").isNull())
                .isTrue();

        indexer.crawl();
        anvil.write(owner, TestChain.IDENTITY, "setAgentURI", id, Indexer.named("Renamed"));
        Answer card = stranger.get(path(id) + "/card");
        assertThat(List.of(card.text("/name"), card.text("/owner_address"))).containsExactly("Renamed", owner);
        assertThat(card.text("/registered_at")).isNotEmpty();
        anvil.write(owner, TestChain.IDENTITY, "burn", id);
        stranger.get(path(id) + "/card").refused(404, "AGENT_NOT_FOUND");
    }

    @Test
    void theLargestIdAndAUriThatIsNoTextKeepTheCrawlGoing() {
        BigInteger largest = BigInteger.TWO.pow(256).subtract(BigInteger.ONE);
        String before = anvil.snapshot();
        try {
            String selector = TestChain.encode("register", "").substring(0, 10);
            anvil.send(
                    owner,
                    TestChain.IDENTITY,
                    selector
                            + TestChain.encode("x", new DynamicBytes(new byte[] {0, -1, -19, -96, -128}))
                                    .substring(10));
            anvil.write(owner, TestChain.IDENTITY, "skipTo", largest);
            anvil.write(owner, TestChain.IDENTITY, "register", "{\"name\": \"La\\u0000st\\ud800\"}");
            indexer.crawl();

            Answer page = stranger.get("/api/explore?limit=1");
            assertThat(page.body()).contains("\"chain_agent_id\":" + largest + ",", "\"name\":\"Last\"");
            assertThat(stranger.get("/api/explore?cursor=" + page.text("/cursor"))
                            .text("/agents/0/file_status"))
                    .isEqualTo("unreadable");
            assertThat(stranger.get("/api/erc8004/31337/" + largest).text("/name"))
                    .isEqualTo("La\0st?");
        } finally {
            anvil.revert(before);
        }
    }

    @Test
    void relaysThePictureAndTheModelUnderOurOwnTypes() {
        String svg =
                "<?xml version=\"1.0\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\"><script>alert(1)</script></svg>";
        String model = site.put("/aria.glb", () -> new Reply(200, Models.square()));
        long id = register(Map.of("image", site.put("/aria.png", svg), "body", Map.of("uri", model)));
        indexer.crawl();
        Answer card = stranger.get(path(id) + "/card");

        Answer picture = stranger.get(card.text("/thumbnail_url").replace(server.url(), ""))
                .expect(200);
        assertThat(picture.body()).isEqualTo(svg);
        assertThat(picture.header("Content-Type")).startsWith("image/svg+xml");
        assertThat(picture.header("Content-Security-Policy")).isEqualTo("sandbox; default-src 'none'");
        Answer body =
                stranger.get(card.text("/avatar_url").replace(server.url(), "")).expect(200);
        assertThat(body.bytes()).isEqualTo(Models.square());
        assertThat(body.header("Content-Type")).isEqualTo("model/gltf-binary");
        stranger.with("If-None-Match", body.header("ETag"))
                .get(path(id) + "/model")
                .expect(304);
        assertThat(site.paths).containsExactly("/aria.png", "/aria.glb");
    }

    @Test
    void aPictureInsideTheFileIsServedWholeAndKeptOutOfSearches() {
        String gif = "GIF89a" + "x".repeat(100_000);
        String file = Json.write(Map.of("name", word, "image", "data:image/gif," + gif));
        long id = anvil.register(owner, site.put("/aria.json", file));
        indexer.crawl();
        indexer.readFiles();

        String url = stranger.get("/api/explore?q=" + word).text("/agents/0/thumbnail_url");
        assertThat(stranger.get(url).expect(200).body()).isEqualTo(gif);
        assertThat(stranger.get(path(id) + "/card").text("/thumbnail_url")).isEqualTo(url);
        assertThat(server.owner()
                        .sql(
                                "select length(profile::text) from chain_agent_file where agent_id = ? and chain_id = 31337")
                        .param(id)
                        .query(Integer.class)
                        .single())
                .isLessThan(1000);
    }

    @Test
    void aDeletedAgentsFileIsGoneAtOnceAndFromSearchesWithinTheHour() {
        Client user = Client.register();
        String agent =
                user.post("/api/agents", Map.of("name", word)).expect(201).text("/id");
        long id = anvil.register(
                owner,
                user.post("/api/agents/register-prep", Map.of("agent_id", agent))
                        .text("/agent_uri"));
        indexer.crawl();
        indexer.readFiles();
        assertThat(ids(stranger.get("/api/explore?q=" + word))).containsExactly(id);

        user.delete("/api/agents/" + agent).expect(200);

        assertThat(stranger.get(path(id)).refused(502, "AGENT_FILE_ERROR").body())
                .contains("no longer published");
        TestServer.CLOCK.advance(Duration.ofMinutes(61));
        indexer.readFiles();
        assertThat(ids(stranger.get("/api/explore?q=" + word))).isEmpty();
    }

    @Test
    void relaysNothingElse() {
        String page = site.put("/page", "<html><svg onload=alert(1)>");
        String large = site.put("/large.gif", "GIF89a" + "x".repeat(5 << 20));
        String closed = site.put("/private.gif", "GIF89a").replace("127.0.0.1", "localhost");
        for (String image : List.of(page, large, closed, "data:image/png,<html>")) {
            stranger.get(path(register(Map.of("image", image))) + "/image").refused(502, "AGENT_FILE_ERROR");
        }
        long id = register(Map.of("body", Map.of("uri", page)));
        stranger.get(path(id) + "/model").refused(502, "AGENT_FILE_ERROR");
        stranger.get(path(id) + "/image").refused(404, "NOT_FOUND");
        assertThat(site.paths).doesNotContain("/private.gif");

        String ours = server.url() + "/api/avatars/avtr_starter/model.glb";
        Answer card = stranger.get(
                path(register(Map.of("image", server.url() + "/api/auth/me", "body", Map.of("uri", ours)))) + "/card");
        assertThat(card.text("/avatar_url")).isEqualTo(ours);
        assertThat(card.text("/thumbnail_url")).contains("/api/erc8004/");
    }

    @Test
    void oneWhoseBudgetIsSpentGetsOnlyWhatIsIndexed() {
        BigInteger indexed = BigInteger.valueOf(register(Map.of("name", "Indexed")));
        indexer.crawl();
        BigInteger fresh = BigInteger.valueOf(register(Map.of("name", "Fresh")));
        Discovery discovery = server.bean(Discovery.class);

        assertThatThrownBy(() -> IntStream.range(0, 500).forEach(i -> discovery.card(TestChain.ID, fresh, word)))
                .hasMessageContaining("look-ups of on-chain agents");
        assertThat(discovery.card(TestChain.ID, indexed, word).name()).isEqualTo("Indexed");
        assertThat(discovery.card(TestChain.ID, fresh, owner).name()).isEqualTo("Fresh");
    }

    @Test
    void withNoRegistryThereIsNothingToDoAndNobodyIsAsked() {
        try (Indexer none = new Indexer();
                Indexer walletsOnly = new Indexer("RPC_URL_31337", site.url())) {
            for (Indexer idle : List.of(none, walletsOnly)) {
                assertThat(idle.chores()).isEmpty();
                for (Runnable use : List.<Runnable>of(
                        idle::agents, () -> idle.discovery().file(TestChain.ID, BigInteger.ONE, word))) {
                    assertThatThrownBy(use::run)
                            .isInstanceOfSatisfying(
                                    Refusal.class,
                                    refusal -> assertThat(refusal.code()).isEqualTo(ErrorCode.CHAIN_NOT_SUPPORTED));
                }
            }
        }
        assertThat(site.paths).isEmpty();
    }

    @Test
    void theConfigurationListsChainsWithoutTheirProviders() {
        Answer config = stranger.get("/api/config");

        assertThat(config.text("/chains/0/identity_registry")).isEqualTo(TestChain.IDENTITY);
        assertThat(List.of(config.text("/chains/0/id"), config.text("/chains/0/testnet")))
                .containsExactly("31337", "true");
        assertThat(config.body()).doesNotContain(TestChain.URL);
    }

    private long register(Map<String, ?> file) {
        return anvil.register(
                owner,
                "data:application/json;base64,"
                        + Base64.getEncoder().encodeToString(Json.write(file).getBytes(UTF_8)));
    }

    private static String path(long id) {
        return "/api/erc8004/31337/" + id;
    }

    private static List<Long> ids(Answer page) {
        return page.expect(200).json().findValues("chain_agent_id").stream()
                .map(JsonNode::asLong)
                .toList();
    }
}
