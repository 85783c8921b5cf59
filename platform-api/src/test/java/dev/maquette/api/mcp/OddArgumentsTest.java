package dev.maquette.api.mcp;

import static dev.maquette.api.mcp.Mcp.pairs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.mcp.tool.Excerpt;
import dev.maquette.api.testing.Answer;
import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.Models;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** Gives every argument of every tool values that it was not made for. */
class OddArgumentsTest {
    private static final List<String> VALUES = List.of(
            "[null]",
            "[{}]",
            "{\"a\": [1]}",
            "true",
            "-1",
            "1e400",
            "99999999999999999999",
            "\"\\ud83d\\ude00 %_'\"",
            "\"" + "x".repeat(9000) + "\"");

    @Test
    void noneIsAnInternalErrorOrAnEndlessMessage() {
        Client owner = Client.register();
        Mcp mcp = Mcp.of(owner, Mcp.CLASSIC);
        String avatar = Models.idOf(Models.ready(owner, Models.square()));
        String agent = mcp.call("create_agent", "name", "A").get("id").asString();
        String notAModel = FileHost.url("empty", new byte[1]);
        List<String> faults = new CopyOnWriteArrayList<>();

        List.copyOf(mcp.tools().keySet()).parallelStream().forEach(tool -> {
            Collection<String> names =
                    mcp.tools().get(tool).at("/inputSchema/properties").propertyNames();
            Map<String, Object> sound = pairs(
                    "id",
                    tool.contains("agent") ? agent : avatar,
                    "agent_id",
                    agent,
                    "name",
                    "A",
                    "content",
                    "B",
                    "wait",
                    0,
                    "size",
                    32);
            sound.keySet().retainAll(names);
            if (tool.equals("import_avatar")) {
                sound.put("url", notAModel);
            }
            for (String name : names) {
                // A text in url could be taken for a host's name.
                VALUES.stream()
                        .filter(value -> !name.equals("url") || !value.startsWith("\""))
                        .forEach(value -> {
                            Map<String, Object> arguments = new HashMap<>(sound);
                            arguments.put(name, "ODD");
                            String body = mcp.message("tools/call", pairs("name", tool, "arguments", arguments))
                                    .toString();
                            Answer answer = mcp.client().post(Mcp.PATH, body.replace("\"ODD\"", value));
                            String error = answer.json().at("/result/isError").asBoolean(false)
                                    ? answer.text("/result/content/0/text")
                                    : "";
                            if (!answer.json().has("result")
                                    || error.matches("(?s).*(INTERNAL_ERROR|java\\.).*")
                                    || error.length() > 1000) {
                                faults.add(tool + " " + name + "=" + Excerpt.of(value, 30) + ": " + answer);
                            }
                        });
            }
        });

        assertThat(faults).isEmpty();
    }
}
