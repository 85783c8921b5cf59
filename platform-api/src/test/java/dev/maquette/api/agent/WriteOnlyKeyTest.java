package dev.maquette.api.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The answer to a write must not hand a private model to a key that may not read it. */
class WriteOnlyKeyTest {
    private final Client owner = Client.register();
    private final String avatarId = Models.idOf(Models.ready(owner, Models.square()));

    @Test
    void anAgentsLinksAreNotSigned() {
        String agent = "/api/agents/"
                + owner.post("/api/agents", Map.of("name", "Aria", "avatar_id", avatarId))
                        .text("/id");

        Answer changed =
                owner.key("agents:write").patch(agent, Map.of("name", "Bea")).expect(200);

        assertThat(changed.body()).doesNotContain("/api/avatars/");
        follow(Client.anonymous(), changed, "/avatar_url").expect(404);
        follow(owner, changed, "/avatar_url").expect(200);
        Answer read = owner.key("agents:write", "agents:read").patch(agent, Map.of("name", "Cleo"));
        follow(Client.anonymous(), read, "/avatar_url").expect(200);
    }

    @Test
    void aWidgetsLinksAreNotSigned() {
        Map<String, String> widget = Map.of("type", "turntable", "avatar_id", avatarId, "visibility", "private");

        Answer made = owner.key("avatars:write").post("/api/widgets", widget).expect(201);

        assertThat(made.body()).doesNotContain("/api/avatars/");
        follow(Client.anonymous(), made, "/avatar/model_url").expect(404);
        follow(owner, made, "/avatar/model_url").expect(200);
        follow(Client.anonymous(), owner.post("/api/widgets", widget), "/avatar/model_url")
                .expect(200);
    }

    private static Answer follow(Client client, Answer card, String pointer) {
        URI link = URI.create(card.text(pointer));
        return client.get(link.getRawPath() + (link.getRawQuery() == null ? "" : "?" + link.getRawQuery()));
    }
}
