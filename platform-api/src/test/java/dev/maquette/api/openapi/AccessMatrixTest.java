package dev.maquette.api.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import dev.maquette.domain.access.Scope;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** Calls every operation of the served OpenAPI document as every kind of caller. */
class AccessMatrixTest {
    private static final Map<String, AccessRow> ROWS = Stream.of(
                    AccountRows.ALL,
                    WalletRows.ALL,
                    AssetRows.ALL,
                    PlaybackRows.ALL,
                    AgentRows.ALL,
                    MemoryRows.ALL,
                    OAuthRows.ALL,
                    WebhookRows.ALL,
                    WidgetRows.ALL,
                    IdentityRows.ALL,
                    LiveRows.ALL,
                    DiscoveryRows.ALL,
                    DashboardRows.ALL)
            .flatMap(List::stream)
            .collect(Collectors.toMap(AccessRow::operationId, row -> row));

    private final List<Operations.Described> operations =
            Operations.of(Client.anonymous().get("/openapi.json").json());

    @Test
    void everyOperationIsClassified() {
        assertThat(ROWS.keySet())
                .as("Each operation needs an AccessRow that says who may call it")
                .containsExactlyInAnyOrderElementsOf(
                        operations.stream().map(Operations.Described::id).toList());
    }

    @TestFactory
    Stream<DynamicTest> eachCallerGetsWhatItsRowSays() {
        return operations.stream()
                .filter(operation -> ROWS.containsKey(operation.id()))
                .map(operation -> DynamicTest.dynamicTest(
                        operation.route(), new Trial(operation, ROWS.get(operation.id()))::run));
    }

    private static final class Trial {
        private final Operations.Described operation;
        private final AccessRow row;
        private Scene scene;
        private AccessRow.Request request;

        Trial(Operations.Described operation, AccessRow row) {
            this.operation = operation;
            this.row = row;
        }

        void run() {
            // Only these can spoil a scene for the operations that follow.
            boolean spoils =
                    !operation.method().equals("GET") && operation.path().matches("/api/auth/.*|/api/workspaces/[^/]+");
            scene = spoils ? Scene.fresh() : Scene.shared();
            boolean readsCredentials = operation.path().startsWith("/api/");
            call("a revoked key", scene.revokedKey(), readsCredentials ? 401 : 200);
            call("a revoked token", scene.revokedToken(), readsCredentials ? 401 : 200);
            strangersLearnNothing("anonymous", Client.anonymous(), row.anonymous());
            if (!operation.json().get("security").isEmpty()
                    && !operation.json().get("security").toString().contains("{}")) {
                assertThat(row.anonymous())
                        .as("the document asks for a credential")
                        .isEqualTo(401);
            }

            Client outsider = scene.outsider();
            call(
                    "another tenant naming the workspace",
                    outsider.with("X-Workspace-Id", scene.workspaceId()),
                    readsCredentials ? 404 : 200);
            strangersLearnNothing("another tenant", outsider, row.otherTenant());

            List<String> needed = operation.json().get("security").findValues("apiKey").stream()
                    .flatMap(JsonNode::valueStream)
                    .map(JsonNode::asString)
                    .toList();
            List<String> others = Stream.of(Scope.values())
                    .map(Scope::toString)
                    .filter(scope -> !needed.contains(scope))
                    .toList();
            call("a key without " + needed, scene.ownerKey(others), row.missingScope());
            call("a token without " + needed, scene.ownerToken(others), row.missingScope());
            call("a viewer", scene.viewer(), row.viewer());
            if (!needed.isEmpty()) {
                call("a viewer's key", scene.viewerKey(), row.viewer());
                call("a key with only " + needed, scene.ownerKey(needed), row.owner());
                call("a token with only " + needed, scene.ownerToken(needed), row.owner());
            }
            call("the owner", scene.owner(), row.owner());
        }

        private void strangersLearnNothing(String who, Client stranger, int status) {
            Answer answer = call(who, stranger, status);
            assertThat(answer.body()).as(who).doesNotContain(scene.workspaceId());
            if (status == 404) {
                List<String> missing = request.path().stream()
                        .map(value -> value.replaceFirst("_[\\w-]{12}$", "_AAAAAAAAAAAA"))
                        .toList();
                assertThat(send(stranger, missing).body())
                        .as("%s, for an id that does not exist", who)
                        .isEqualTo(answer.body());
            }
        }

        private Answer call(String who, Client caller, int status) {
            if (request == null) {
                request = row.arrange().apply(scene);
            }
            long entries = Unaudited.entries();
            Answer answer = send(caller, request.path());
            assertThat(answer.status()).as("%s: %s", who, answer).isEqualTo(status);
            if (status < 400) {
                assertThat(operation.json().get("responses").propertyNames())
                        .as("documented statuses")
                        .contains(Integer.toString(status));
                if (who.equals("the owner")
                        && !operation.method().equals("GET")
                        && !Unaudited.WRITES.contains(operation.id())) {
                    assertThat(Unaudited.entries())
                            .as("A write adds to the audit record, or is listed in Unaudited with its reason")
                            .isGreaterThan(entries);
                }
                // A write may have used its target up.
                request = operation.method().equals("GET") ? request : null;
            }
            return answer;
        }

        private Answer send(Client who, List<String> values) {
            // So many refusals from one address would be taken for guessing.
            Client caller = who.elsewhere();
            String path = operation.path();
            for (String value : values) {
                path = path.replaceFirst("\\{[^}]+}", value);
            }
            return request.body() instanceof byte[] file
                    ? Models.uploadTo(caller, path, file)
                    : caller.send(operation.method(), path + request.query(), request.body());
        }
    }
}
