package dev.maquette.api.mcp.live;

import dev.maquette.api.mcp.tool.Call;
import dev.maquette.api.mcp.tool.Tool;
import dev.maquette.domain.live.Live;
import dev.maquette.domain.live.Stage;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Json;
import dev.maquette.domain.request.Refusal;
import tools.jackson.databind.node.ObjectNode;

/** A tool that writes a push, as a program would, and gives the state that comes of it. */
interface FaceTool<I extends Record> extends Tool<I, Face> {
    String ID = "The agent's id, which starts with agnt_.";
    String INTENSITY = "How strongly the emotion shows, from 0 to 1.";

    Live live();

    @Override
    default String advice(Refusal refusal) {
        return refusal.code() == ErrorCode.AGENT_NOT_FOUND ? "list_agents gives the ids." : "";
    }

    default Stage stage(Call call, String agentId) {
        return live().control(call.caller(), agentId, null);
    }

    /** Gives those of the arguments that were given and are named as a push's fields are. */
    static ObjectNode fields(Record input, String... names) {
        return Json.MAPPER.<ObjectNode>valueToTree(input).retain(names).removeNulls();
    }
}
