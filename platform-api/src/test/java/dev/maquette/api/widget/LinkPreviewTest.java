package dev.maquette.api.widget;

import static dev.maquette.api.widget.Shown.pairs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.api.testing.TestServer;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.springframework.web.util.HtmlUtils;
import org.w3c.dom.Element;

class LinkPreviewTest {
    private static final String MARKUP = "</title><script>alert(\"1\")</script> & 'Zoë' {{head}} $1";

    private final Client owner = Client.register();
    private final Client crawler = Client.anonymous();
    private final Shown widget = Shown.by(
            owner,
            "avatar_id",
            Shown.square(owner),
            "name",
            MARKUP,
            "description",
            "Bell\u0007 " + MARKUP,
            "config",
            pairs("background", "#10203080"));

    @Test
    void theCardIsAnOpaquePngThatWasDrawnBeforeAnyoneAsked() {
        String job = jobs().getFirst();
        assertThat(owner.get("/api/jobs/" + job + "?wait=60").text("/status")).isEqualTo("succeeded");

        Answer tags = crawler.get("/api/widgets/og?id=" + widget.id()).expect(200);
        assertThat(tags.text("/og:title")).isEqualTo(MARKUP);
        assertThat(tags.text("/og:url")).isEqualTo(widget.page());
        Answer card = crawler.get(tags.text("/og:image")).expect(200);
        assertThat(jobs()).containsExactly(job);
        assertThat(card.header("Content-Type")).isEqualTo("image/png");
        BufferedImage picture = Models.picture(card);
        assertThat(List.of(picture.getWidth(), picture.getHeight())).containsExactly(1200, 630);
        assertThat(picture.getRGB(2, 2)).isEqualTo(0xff102030);
        assertThat(picture.getRGB(600, 315)).isNotEqualTo(0xff102030);

        String changed = owner.patch(widget.path(), pairs("config", pairs("background", "white", "yaw", 0.00001)))
                .text("/card_url");
        assertThat(changed).isNotEqualTo(tags.text("/og:image"));
        assertThat(Models.picture(crawler.get(changed)).getRGB(2, 2)).isEqualTo(0xffffffff);
        crawler.get(widget.path() + "/card.png?width=4096").invalid("width");
    }

    @Test
    void theCardIsDrawnAheadWheneverWhatItShowsChanges() {
        String avatar = Models.ready(owner, Models.square());
        String hat = Models.ready(owner, Models.square(0x00ff00ff));
        String agent = owner.post("/api/agents", pairs("name", "Aria", "avatar_id", Models.idOf(avatar)))
                .text("/id");
        Shown worn = Shown.by(owner, "agent_id", agent);
        Set<String> pictures = new HashSet<>();
        Set<String> urls = new HashSet<>();
        Object accessories = List.of(pairs("avatar_id", Models.idOf(hat), "position", List.of(2, 0, 0)));
        List<Runnable> changes = List.of(
                () -> {},
                () -> newVersion(avatar, 0x0000ffff),
                () -> owner.patch(avatar, pairs("appearance", pairs("accessories", accessories)))
                        .expect(200),
                () -> newVersion(hat, 0xff00ffff),
                () -> owner.patch("/api/agents/" + agent, pairs("avatar_id", Models.idOf(hat)))
                        .expect(200));

        for (Runnable change : changes) {
            change.run();
            List<String> ordered = jobs();
            String url = owner.get(worn.path()).text("/card_url");
            urls.add(url);
            pictures.add(crawler.get(url).expect(200).header("ETag"));
            assertThat(jobs()).containsExactlyInAnyOrderElementsOf(ordered);
        }
        assertThat(pictures).hasSameSizeAs(changes);
        assertThat(urls).as("all but the accessory's new version rename it").hasSize(changes.size() - 1);
    }

    @Test
    void theCardOfAnAvatarThatWasNotReadyIsDrawnOnceItIs() {
        String id = owner.upload("/api/avatars", "model.glb", Models.square(0x123456ff), Map.of())
                .text("/id");
        Shown early = Shown.by(owner, "avatar_id", id);
        assertThat(owner.get("/api/avatars/" + id + "?wait=60").text("/status")).isEqualTo("ready");

        assertThat(jobs()).as("its card, and that of the fixture's widget").hasSize(2);
        crawler.get(early.path() + "/card.png").expect(200);
        assertThat(jobs()).hasSize(2);
    }

    @Test
    void thePageAndTheFrameNeedNoScriptToBeReadAndKeepMarkupAsText() {
        for (String url : List.of(widget.page(), widget.frame())) {
            assertThat(crawler.get(url).expect(200).body())
                    .contains(
                            "<meta property=\"og:title\" content=\"" + HtmlUtils.htmlEscape(MARKUP, "UTF-8") + "\" />")
                    .contains(
                            "name=\"twitter:card\" content=\"summary_large_image\"",
                            "type=\"application/json+oembed\"",
                            "type=\"text/xml+oembed\"")
                    .doesNotContain("<script>", "noindex");
        }
        assertThat(Shown.start(crawler.get(widget.frame())).at("/widget/name").asString())
                .isEqualTo(MARKUP);
        owner.patch(widget.path(), pairs("visibility", "unlisted"));
        assertThat(crawler.get(widget.page()).body()).contains("content=\"noindex\"");
    }

    @Test
    void theFrameAndTheThumbnailAreTheSizeThatTheAnswerSaysAndWithinTheMaxima() throws Exception {
        int[][] maximaAndSizes = {
            {0, 0, 600, 600, 1200},
            {5000, 630, 600, 600, 1200},
            {600, 900, 600, 600, 600},
            {500, 0, 500, 600, 400},
            {0, 120, 600, 120, 200},
            {150, 40, 150, 40, 0}
        };
        for (int[] row : maximaAndSizes) {
            Answer answer = ask(widget.page(), "&maxwidth=" + row[0] + "&maxheight=" + (row[1] == 0 ? "" : row[1]))
                    .expect(200);
            Element frame = parse(answer.text("/html"));
            assertThat(frame.getTagName()).isEqualTo("iframe");
            assertThat(frame.getAttribute("src")).isEqualTo(widget.frame());
            assertThat(frame.getAttribute("title")).contains("‹script›alert(”1”)", "＆ ’Zoë’");
            assertThat(frame.getAttribute("width"))
                    .isEqualTo(answer.text("/width"))
                    .isEqualTo("" + row[2]);
            assertThat(frame.getAttribute("height"))
                    .isEqualTo(answer.text("/height"))
                    .isEqualTo("" + row[3]);
            assertThat(answer.json().path("thumbnail_width").asInt(0)).isEqualTo(row[4]);
            if (row[4] > 0) {
                BufferedImage picture = Models.picture(crawler.get(answer.text("/thumbnail_url")));
                assertThat(picture.getWidth() + "x" + picture.getHeight())
                        .isEqualTo(row[4] + "x" + answer.text("/thumbnail_height"));
            }
        }
    }

    @Test
    void oEmbedTakesAnyOfItsUrlsAndSaysTheSameInXml() throws Exception {
        owner.patch(widget.path(), pairs("name", "Bell\u0007" + MARKUP));
        Answer json = ask(widget.page(), "&unknown=1");
        assertThat(json.header("Content-Type")).startsWith("application/json");
        assertThat(json.text("/version") + json.text("/type")).isEqualTo("1.0rich");
        String base = TestServer.get().url();
        for (String url : List.of(
                widget.frame(),
                widget.frame() + "&utm_source=x#top",
                widget.page() + "/?fbclid=1",
                widget.page().replace("http:", "HTTPS:"),
                base + widget.path() + "/view")) {
            assertThat(ask(url, "&format=json").json()).as(url).isEqualTo(json.json());
        }

        Answer xml = ask(widget.page(), "&format=xml").expect(200);
        assertThat(xml.header("Content-Type")).startsWith("text/xml");
        Element root = parse(xml.body());
        assertThat(root.getTagName()).isEqualTo("oembed");
        json.json()
                .forEachEntry((name, value) -> assertThat(
                                root.getElementsByTagName(name).item(0).getTextContent())
                        .isEqualTo(value.asString().replace('\u0007', ' ')));
    }

    @Test
    void oEmbedRefusesWithTheSpecificationsStatuses() {
        ask(widget.page(), "&format=yaml").refused(501, "NOT_IMPLEMENTED");
        for (String url : List.of(
                "https://example.com/w/" + widget.id(),
                widget.page() + "x",
                TestServer.get().url() + "/w/wdgt_AAAAAAAAAAAA",
                "%")) {
            ask(url, "").refused(404, "WIDGET_NOT_FOUND");
        }
        crawler.get("/api/widgets/oembed").invalid("url");
        ask(widget.page(), "&maxwidth=wide").invalid("maxwidth");
        ask(widget.page(), "&maxheight=-1").invalid("maxheight");
        owner.patch(widget.path(), pairs("is_public", false));
        assertThat(ask(widget.page(), "").refused(401, "UNAUTHORIZED").body()).doesNotContain("Zoë");
    }

    private Answer ask(String url, String more) {
        return crawler.get("/api/widgets/oembed?url=" + URLEncoder.encode(url, StandardCharsets.UTF_8) + more);
    }

    private void newVersion(String avatar, int colour) {
        Models.uploadTo(owner, avatar + "/versions", Models.square(colour));
        assertThat(owner.get(avatar + "?wait=60").text("/status")).isEqualTo("ready");
    }

    private List<String> jobs() {
        return TestServer.get()
                .owner()
                .sql("select id from job where workspace_id = ? and kind = 'RENDER'")
                .param(owner.workspaceId())
                .query(String.class)
                .list();
    }

    private static Element parse(String xml) throws Exception {
        return DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(xml.getBytes(StandardCharsets.UTF_8)))
                .getDocumentElement();
    }
}
