package dev.maquette.api.openapi;

import dev.maquette.api.openapi.AccessRow.Request;
import dev.maquette.api.testing.TestChain;
import java.util.List;
import java.util.function.Function;

/** On-chain agents are everyone's to read. */
final class DiscoveryRows {
    private static final String FILE = """
        {"name": "Aria", "image": "data:image/gif,GIF89a", "body": {"uri": "data:model/gltf-binary,glTF"}}\
        """;

    static final List<AccessRow> ALL = List.of(
            open("exploreChainAgents", scene -> Request.to()),
            open("showcaseChainAgents", scene -> Request.to()),
            open("getRegistrationFile", DiscoveryRows::registered),
            open("getChainAgent", DiscoveryRows::registered),
            open("getChainAgentImage", DiscoveryRows::registered),
            open("getChainAgentModel", DiscoveryRows::registered));

    private DiscoveryRows() {}

    private static AccessRow open(String operationId, Function<Scene, Request> arrange) {
        return new AccessRow(operationId, 200, 200, 200, 200, 200, arrange);
    }

    private static Request registered(Scene scene) {
        long id = TestChain.get().register(TestChain.newAddress(), "data:application/json," + FILE);
        return Request.to(Long.toString(TestChain.ID), Long.toString(id));
    }
}
