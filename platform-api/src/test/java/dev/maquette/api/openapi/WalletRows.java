package dev.maquette.api.openapi;

import static dev.maquette.api.openapi.AccessRow.Request.to;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestWallet;
import java.util.List;
import java.util.Map;

/** Who may call the operations on wallets. */
final class WalletRows {
    // The statuses are for: owner, viewer, another tenant, missing scope, anonymous.
    static final List<AccessRow> ALL = List.of(
            new AccessRow("getSiweNonce", 200, 200, 200, 200, 200, scene -> to()),
            new AccessRow("startSiwe", 200, 200, 200, 200, 200, scene -> to()),
            new AccessRow(
                    "verifySiwe",
                    200,
                    200,
                    200,
                    200,
                    200,
                    scene -> to().json(TestWallet.ethereum().proof())),
            new AccessRow("getSiwsNonce", 200, 200, 200, 200, 200, scene -> to()),
            new AccessRow("startSiws", 200, 200, 200, 200, 200, scene -> to()),
            new AccessRow(
                    "verifySiws",
                    200,
                    200,
                    200,
                    200,
                    200,
                    scene -> to().json(TestWallet.solana().proof())),
            new AccessRow("listWallets", 200, 200, 200, 403, 401, scene -> to()),
            new AccessRow(
                    "linkWallet",
                    201,
                    201,
                    201,
                    403,
                    401,
                    scene -> to().json(TestWallet.ethereum().proof())),
            new AccessRow(
                    "unlinkWallet",
                    200,
                    404,
                    404,
                    403,
                    401,
                    scene -> to(TestWallet.ethereum().linkTo(scene.owner()).text("/address"))),
            // Everyone in the scene has an email already.
            new AccessRow(
                    "addEmail",
                    409,
                    409,
                    409,
                    403,
                    401,
                    scene -> to().json(Map.of("email", Client.newEmail(), "password", Client.PASSWORD))),
            new AccessRow("getAgentWallet", 200, 200, 404, 403, 401, scene -> to(AgentRows.agent(scene))),
            new AccessRow(
                    "getAgentWalletMessage",
                    200,
                    403,
                    404,
                    403,
                    401,
                    scene -> to(AgentRows.agent(scene))
                            .query("address=" + TestWallet.ethereum().address())),
            new AccessRow("linkAgentWallet", 200, 403, 404, 403, 401, WalletRows::link),
            new AccessRow("unlinkAgentWallet", 200, 403, 404, 403, 401, scene -> {
                AccessRow.Request link = link(scene);
                String agent = link.path().getFirst();
                scene.owner()
                        .post("/api/agents/" + agent + "/wallet", link.body())
                        .expect(200);
                return to(agent);
            }),
            new AccessRow(
                    "signAsAgent",
                    200,
                    403,
                    404,
                    403,
                    401,
                    scene -> to(AgentRows.agent(scene)).json(Map.of("message", "Hi"))));

    private WalletRows() {}

    private static AccessRow.Request link(Scene scene) {
        String agent = AgentRows.agent(scene);
        return to(agent).json(TestWallet.ethereum().consent(scene.owner(), "/api/agents/" + agent));
    }
}
