package dev.maquette.api.openapi;

import static dev.maquette.api.openapi.AccessRow.Request.to;

import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.TestChain;
import java.util.List;
import java.util.Map;

/** Who may publish, register and resolve agents. The test server has a chain and no IPFS. */
final class IdentityRows {
    // The statuses are for: owner, viewer, another tenant, missing scope, anonymous.
    static final List<AccessRow> ALL = List.of(
            new AccessRow(
                    "prepareRegistration",
                    200,
                    403,
                    404,
                    403,
                    401,
                    scene -> to().json(Map.of("agent_id", agent(scene, "public")))),
            new AccessRow("confirmRegistration", 200, 403, 404, 403, 401, scene -> to().json(sent(scene))),
            new AccessRow("listAgentRegistrations", 200, 200, 404, 403, 401, scene -> to(agent(scene, "private"))),
            new AccessRow("downloadPublishedFile", 200, 200, 200, 200, 200, IdentityRows::publishedFile),
            new AccessRow("pinAvatar", 503, 403, 404, 403, 401, scene -> to(AssetRows.avatar(scene))),
            new AccessRow("listAvatarPins", 200, 200, 404, 403, 401, scene -> to(AssetRows.avatar(scene))),
            new AccessRow("listAgentsByAddress", 200, 200, 200, 200, 200, scene -> to(TestChain.newAddress())),
            new AccessRow("getAgentByEnsName", 404, 404, 404, 404, 404, scene -> unknownName()),
            new AccessRow("getAgentByToken", 404, 404, 404, 404, 404, IdentityRows::token),
            new AccessRow("getReputation", 200, 200, 200, 200, 200, IdentityRows::token),
            new AccessRow("getValidations", 200, 200, 200, 200, 200, IdentityRows::token));

    private IdentityRows() {}

    /** Publishing a private one takes a read scope too, which the document cannot say. */
    private static String agent(Scene scene, String visibility) {
        return scene.owner()
                .post("/api/agents", Map.of("name", "Aria", "visibility", visibility))
                .expect(201)
                .text("/id");
    }

    private static Answer prepared(Scene scene) {
        return scene.owner()
                .post(
                        "/api/agents/register-prep",
                        Map.of("agent_id", agent(scene, "private"), "owner_address", TestChain.newAddress()))
                .expect(200);
    }

    private static Map<String, String> sent(Scene scene) {
        Answer prepared = prepared(scene);
        String hash = TestChain.get()
                .send(prepared.text("/transaction/from"), TestChain.IDENTITY, prepared.text("/transaction/data"));
        return Map.of("agent_id", prepared.text("/agent_id"), "tx_hash", hash);
    }

    private static AccessRow.Request publishedFile(Scene scene) {
        Answer prepared = prepared(scene);
        return to(prepared.text("/agent_id"), prepared.text("/agent_uri").replaceFirst(".*/", ""));
    }

    private static AccessRow.Request unknownName() {
        TestChain.get();
        return to("nobody.eth");
    }

    private static AccessRow.Request token(Scene scene) {
        Answer confirmed =
                scene.owner().post("/api/agents/register-confirm", sent(scene)).expect(200);
        return to(confirmed.text("/chain_id"), confirmed.text("/chain_agent_id"));
    }
}
