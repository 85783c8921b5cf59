package dev.maquette.api.asset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchTest {

    private static Client owner;

    @BeforeAll
    static void upload() {
        owner = Client.register();
        String first = Models.ready(
                owner,
                Models.square(),
                "name",
                "Zqx Café Robot",
                "visibility",
                "public",
                "tags",
                "[\"Zqx-Mech\", \"blue\"]");
        List.of(
                        Map.of("name", "初音ミクのアバター"),
                        Map.of("name", "Большой Робот"),
                        Map.of("name", "100%_wool", "description", "Not a robot; zqx"),
                        Map.of("name", "Zqx unlisted", "visibility", "unlisted"))
                .forEach(fields -> owner.post(first + "/copy", merged(fields)).expect(201));
    }

    private static Map<String, Object> merged(Map<String, String> fields) {
        Map<String, Object> all = new HashMap<>(fields);
        all.put("tags", List.of());
        return all;
    }

    @ParameterizedTest
    @CsvSource({
        "CAFE, Zqx Café Robot", "rob caf, Zqx Café Robot", "afé, Zqx Café Robot", "mech, Zqx Café Robot",
        "ミク, 初音ミクのアバター", "ｱﾊﾞﾀｰ, 初音ミクのアバター", "音, 初音ミクのアバター", "робо, Большой Робот",
        "ca\u00adfé, Zqx Café Robot", "%, 100%_wool", "_, 100%_wool", "not a, 100%_wool"
    })
    void findsPartsOfWordsInAnyScript(String query, String name) {
        assertThat(names(owner, "mine=true&q=" + URLEncoder.encode(query, StandardCharsets.UTF_8)))
                .containsExactly(name);
    }

    @Test
    void othersFindOnlyWhatIsPublic() {
        assertThat(names(Client.anonymous(), "q=zqx")).containsExactly("Zqx Café Robot");
        assertThat(names(Client.anonymous(), "tag=ZQX-mech&tag=blue")).containsExactly("Zqx Café Robot");
        assertThat(names(Client.anonymous(), "tag=zqx")).isEmpty();
        assertThat(names(Client.register(), "mine=true&q=zqx")).isEmpty();
        Client.anonymous().get("/api/avatars?mine=true").refused(401, "UNAUTHORIZED");
    }

    @Test
    void namesThatStartWithTheQueryComeFirstAndPagesKeepTheTotal() {
        assertThat(names(owner, "mine=true&q=zqx")).hasSize(3).endsWith("100%_wool");
        assertThat(names(owner, "mine=true&q=zqx&limit=1&offset=2")).containsExactly("100%_wool");
        assertThat(owner.get("/api/avatars?mine=true&offset=50").text("/total")).isEqualTo("5");
        assertThat(names(owner, "mine=true&q=%27%29%3B%5C")).isEmpty();
        owner.get("/api/avatars?mine=perhaps").invalid("mine");
        owner.get("/api/avatars?q=" + "x".repeat(201)).invalid("q");
    }

    @Test
    void slugsAreUniqueInAWorkspace() {
        assertThat(names(owner, "mine=true&slug=zqx-cafe-robot")).containsExactly("Zqx Café Robot");
        String id = owner.get("/api/avatars?mine=true&q=wool").text("/avatars/0/id");
        owner.patch("/api/avatars/" + id, Map.of("slug", "zqx-cafe-robot")).refused(409, "CONFLICT");
        Models.ready(Client.register(), Models.square(), "slug", "zqx-cafe-robot");
    }

    private static List<String> names(Client client, String query) {
        return client.get("/api/avatars?" + query)
                .expect(200)
                .json()
                .get("avatars")
                .findValuesAsString("name");
    }
}
