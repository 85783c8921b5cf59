package dev.maquette.api.widget;

import static dev.maquette.api.widget.Shown.pairs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestAgent;
import dev.maquette.api.testing.TestChain;
import dev.maquette.domain.request.Json;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.springframework.web.util.HtmlUtils;

class TokenPagesTest {
    private static final String MARKUP = "</title><script>alert(\"1\")</script> & 'Zoë' {{head}} $1";

    private final TestChain chain = TestChain.get();
    private final String owner = TestChain.newAddress();
    private final Client stranger = Client.anonymous();

    @Test
    void aStrangersWordsStayText() {
        String path = pathOf(pairs("name", MARKUP, "description", MARKUP));

        for (String address : List.of(path, path + "/embed")) {
            String page = stranger.get(address).expect(200).body();
            assertThat(page).doesNotContain("<script>alert");
            assertThat(found("<title>(.*?)</title>", page).getFirst()).startsWith(MARKUP);
            assertThat(found("property=\"og:description\" content=\"(.*?)\"", page))
                    .containsExactly(MARKUP);
        }
    }

    @Test
    void onlyAPlainWebAddressBecomesALink() {
        List<String> endpoints = List.of(
                "https://example.com/mcp?a=1&b=\"2\"",
                "javascript:alert(1)//https://example.com",
                "data:text/html,hello",
                "//example.com",
                "https://bank.example@example.com/",
                "https://exаmple.com/");
        Object services = endpoints.stream()
                .map(endpoint -> pairs("name", "web", "endpoint", endpoint))
                .toList();

        String page = stranger.get(pathOf(pairs("services", services))).body();

        assertThat(found("<a href=\"([^\"]*)\"[^>]* rel=\"nofollow", page)).containsExactly(endpoints.getFirst());
        assertThat(found(" title=\"(.*?)\"", page)).containsAll(endpoints.subList(3, 6));
    }

    @Test
    void aTokenWithNoFileOrABrokenOneShowsWhatTheChainKnows() {
        Map.of("", "has given it no registration file", "data:application/json,{", "file cannot be read")
                .forEach((uri, words) -> {
                    long id = chain.register(owner, uri);
                    assertThat(stranger.get("/a/31337/" + id).expect(200).body())
                            .contains(words, owner, "Agent #" + id);
                });
    }

    @Test
    void aRefusalIsAPageThatNamesItsCause() {
        assertThat(stranger.get("/a/31337/987654321").expect(404).body()).contains("There is no such agent");
        assertThat(stranger.get("/a/5/1/embed").expect(400).body()).contains("This chain is not set up here");
        for (String path : List.of("/a/base/1", "/a/31337/-1", "/a/31337/" + "9".repeat(100))) {
            assertThat(stranger.get(path).expect(400).body()).contains("as in /a/8453/42");
        }
    }

    @Test
    void theApiGivesTheSamePage() {
        long id = chain.register(owner, "");
        String page = stranger.get("/a/31337/" + id).expect(200).body();

        for (String query : List.of("chain=31337&id=", "chainId=31337&agentId=", "chain_id=31337&agent_id=")) {
            assertThat(stranger.get("/api/a-page?" + query + id).expect(200).body())
                    .isEqualTo(page);
        }
        stranger.get("/api/a-page?id=1").invalid("chain");
        stranger.get("/api/a-page?chain=5&id=1").refused(400, "CHAIN_NOT_SUPPORTED");
    }

    @Test
    void thePageNamesAnOEmbedAnswerWhoseFrameAnySiteMayShow() {
        Answer page = stranger.get(pathOf(pairs("name", "Zed")));
        String endpoint = found("json\\+oembed\" href=\"(.*?)\"", page.body()).getFirst();

        Answer embed = stranger.get(endpoint + "&maxwidth=300").expect(200);

        assertThat(List.of(embed.text("/title"), embed.text("/width"))).containsExactly("Zed", "300");
        Answer frame = stranger.get(found("src=\"(.*?)\"", embed.text("/html")).getFirst());
        assertThat(frame.expect(200).header("Content-Security-Policy")).doesNotContain("frame-ancestors");
        assertThat(page.header("Content-Security-Policy")).contains("frame-ancestors 'self'");
        stranger.get(endpoint.replace("31337", "5")).refused(404, "AGENT_NOT_FOUND");
    }

    @Test
    void anAgentHostedHereKeepsItsEmbedPolicy() {
        TestAgent agent = TestAgent.thatReplies();
        String page = register(agent);
        Client shop = stranger.with("Referer", "https://shop.example/tea");
        assertThat(shop.get(page + "/embed").expect(200).body()).contains("talking-agent", agent.id());

        agent.policy("{\"origins\": {\"mode\": \"allowlist\", \"hosts\": [\"blog.example\"]}}");
        assertThat(shop.get(page + "/embed").expect(403).body()).contains("origin https://shop.example");
        assertThat(stranger.with("Referer", "https://blog.example/")
                        .get(page + "/embed")
                        .expect(200)
                        .header("Content-Security-Policy"))
                .contains("frame-ancestors 'self' https://blog.example:*");

        agent.policy("{\"brain\": {\"mode\": \"none\"}}");
        assertThat(stranger.get(page + "/embed").expect(200).body()).doesNotContain("talking-agent");

        agent.policy("{\"surfaces\": {\"iframe\": false}}");
        stranger.get(page + "/embed").expect(403);
        stranger.get("/api/widgets/oembed?url=" + page).refused(403, "EMBED_POLICY_DENIED");
        assertThat(stranger.get(page).expect(200).body()).doesNotContain("Embed it as a frame");
    }

    @Test
    void aPrivateAgentsPageHasOnlyItsPublishedFileEvenForItsOwner() {
        TestAgent agent = TestAgent.thatReplies();
        String page = register(agent);
        assertThat(stranger.get(page).body()).contains("Hosted here");

        agent.owner().patch(agent.path(), pairs("visibility", "private")).expect(200);

        assertThat(agent.owner().get(page).expect(200).body()).doesNotContain("Hosted here", "<agent-3d");
    }

    private String register(TestAgent agent) {
        Answer prepared = agent.owner()
                .post(
                        "/api/agents/register-prep",
                        pairs("agent_id", agent.id(), "chain_id", TestChain.ID, "owner_address", owner))
                .expect(200);
        String hash = chain.send(owner, prepared.text("/transaction/to"), prepared.text("/transaction/data"));
        return agent.owner()
                .post(
                        "/api/agents/register-confirm",
                        pairs("agent_id", agent.id(), "chain_id", TestChain.ID, "tx_hash", hash))
                .expect(200)
                .text("/url");
    }

    private String pathOf(Object file) {
        String data = Base64.getEncoder().encodeToString(Json.write(file).getBytes(StandardCharsets.UTF_8));
        return "/a/31337/" + chain.register(owner, "data:application/json;base64," + data);
    }

    private static List<String> found(String pattern, String markup) {
        return Pattern.compile(pattern)
                .matcher(markup)
                .results()
                .map(match -> HtmlUtils.htmlUnescape(match.group(1)))
                .toList();
    }
}
