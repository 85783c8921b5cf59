package dev.maquette.api.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AuditTest {
    private final String email = Client.newEmail();
    private final Client owner = Client.anonymous().register(email);
    private final String workspace = "/api/workspaces/" + owner.workspaceId();

    @Test
    void filtersCombineAndHoldAcrossPages() {
        Client admin = owner.member("admin");
        String key = owner.post("/api/api-keys", Map.of("name", "A", "scopes", List.of("profile")))
                .text("/id");
        admin.key("profile");
        TestServer.CLOCK.advance(Duration.ofSeconds(1));
        admin.delete("/api/api-keys/" + key).expect(200);
        owner.patch(workspace, Map.of("name", "Renamed")).expect(200);
        String revokedAt = admin.get(workspace + "/audit?action=key.revoked").text("/events/0/created_at");

        Answer first = owner.get(workspace + "/audit?action=key&limit=2");
        assertThat(first.json().findValuesAsString("action")).containsExactly("key.revoked", "key.created");
        assertThat(actions("action=key&cursor=" + first.text("/cursor"))).containsExactly("key.created");
        assertThat(actions("action=ke")).isEmpty();
        assertThat(actions("action=%25")).isEmpty();
        assertThat(actions("target_id=" + key + "&actor=" + admin.userId())).containsExactly("key.revoked");
        assertThat(actions("since=" + revokedAt + "&actor=")).containsExactly("workspace.renamed", "key.revoked");
        assertThat(actions("action=key&until=" + revokedAt)).containsExactly("key.created", "key.created");
        Answer newest = owner.get(workspace + "/audit?limit=1");
        assertThat(newest.text("/events/0/actor_email") + " " + newest.text("/events/0/note"))
                .isEqualTo(email + " Renamed");
        assertThat(newest.text("/events/0/address")).startsWith("2001:db8:");
    }

    @Test
    void aFormerMemberIsStillNamed() {
        Client admin = owner.member("admin");
        String address = admin.get("/api/auth/me").text("/user/email");
        String id = admin.userId();
        admin.patch(workspace, Map.of("name", "Spoilt")).expect(200);

        owner.delete(workspace + "/members/" + id).expect(200);

        assertThat(owner.get(workspace + "/audit?action=workspace.renamed").text("/events/0/actor_email"))
                .isEqualTo(address);
        Answer removal = owner.get(workspace + "/audit?action=member.removed");
        assertThat(removal.text("/events/0/actor_email") + " " + removal.text("/events/0/note"))
                .isEqualTo(email + " " + address);
    }

    @Test
    void badFiltersNameThemselves() {
        owner.get(workspace + "/audit?since=yesterday").invalid("since");
        owner.get(workspace + "/audit?until=%2B999999-01-01T00:00:00Z").invalid("until");
        owner.get(workspace + "/audit?cursor=x").invalid("cursor");
        owner.member("editor").get(workspace + "/audit").refused(403, "FORBIDDEN");
    }

    private List<String> actions(String query) {
        return owner.get(workspace + "/audit?" + query).expect(200).json().findValuesAsString("action");
    }
}
