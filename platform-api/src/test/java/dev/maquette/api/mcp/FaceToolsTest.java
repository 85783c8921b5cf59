package dev.maquette.api.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestSocket;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class FaceToolsTest {
    private final Client owner = Client.register();
    private final Mcp mcp = Mcp.of(owner);
    private final String agent =
            mcp.call("create_agent", "name", "Aria").get("id").asString();

    @Test
    void eachToolReachesAViewer() {
        try (TestSocket viewer = owner.socket("/api/agents/" + agent + "/ws/viewer")) {
            viewer.next("history");

            call("set_face_state", "state", "thinking", "text", "Hm", "gesture", "wave", "fade", 1);
            assertThat(at(viewer.next(), "/state", "/text", "/gesture/name", "/gesture/fade"))
                    .containsExactly("thinking", "Hm", "wave", "1.0");
            call("face_emote", "emotion", "celebration", "intensity", 0.5);
            assertThat(at(viewer.next(), "/state", "/emotion", "/intensity"))
                    .containsExactly("thinking", "celebration", "0.5");
            call("set_face_look", "x", -1, "head", Map.of("yaw", 90, "pitch", 5));
            assertThat(at(viewer.next(), "/look/yaw", "/head/yaw", "/head/pitch"))
                    .containsExactly("-35.0", "35.0", "5.0");
            assertThat(call("set_face_look").get("looks_at_camera").asBoolean()).isTrue();
            assertThat(at(viewer.next(), "/look")).containsExactly("camera");
            call("face_wink", "eye", "right", "duration", 800);
            assertThat(at(viewer.next(), "/gesture/name", "/gesture/duration")).containsExactly("wink-right", "0.8");
            call("set_face_progress", "progress", 0.4, "state", "working");
            assertThat(at(viewer.next(), "/progress", "/state")).containsExactly("0.4", "working");
            assertThat(at(call("get_face_state"), "/progress", "/emotion")).containsExactly("0.4", "celebration");
            call("set_face_progress");
            assertThat(viewer.next().get("progress").isNull()).isTrue();

            call("face_speak", "text", "Hello there.");
            assertThat(at(viewer.next(), "/state", "/text")).containsExactly("speaking", "Hello there.");
            assertThat(viewer.next("audio").findValuesAsString("viseme")).contains("aa");
            call("face_reset");
            assertThat(at(viewer.next("audio-seq"), "/seq")).containsExactly("2");
            assertThat(at(viewer.next("state"), "/state", "/emotion")).containsExactly("idle", "neutral");
        }
        assertThat(mcp.error("set_face_progress", "agent_id", agent, "progress", 40))
                .contains("from 0 to 1");
    }

    private JsonNode call(String tool, Object... arguments) {
        return mcp.call(
                tool,
                Stream.concat(Stream.of("agent_id", agent), Stream.of(arguments))
                        .toArray());
    }

    private static List<String> at(JsonNode message, String... pointers) {
        return Stream.of(pointers)
                .map(pointer -> message.at(pointer).asString())
                .toList();
    }
}
