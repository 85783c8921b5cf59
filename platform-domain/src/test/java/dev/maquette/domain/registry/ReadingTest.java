package dev.maquette.domain.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.domain.request.Inputs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Registration files as they are found in registries. */
class ReadingTest {
    private static final String NAME = "Åsa + 50% #1?";
    private static final String FILE = "{\"name\": \"" + NAME + "\"}";
    private static final String CID = "bafkrei" + "a".repeat(52);

    static Stream<String> spellings() throws IOException {
        String base64 = Base64.getEncoder().encodeToString(FILE.getBytes(UTF_8));
        return Stream.of(
                "data:application/json;base64," + base64,
                " DATA:application/json;charset=utf-8;BASE64," + base64.replace("=", "%3D") + "\n",
                "data:;base64," + Base64.getUrlEncoder().withoutPadding().encodeToString(FILE.getBytes(UTF_8)),
                "data:application/json," + URLEncoder.encode(FILE, UTF_8).replace("+", "%20"),
                "data:application/json;utf8," + FILE,
                "data:application/json;base64," + FILE,
                "data:application/json,{%22name%22:%22" + NAME + "%22}",
                FILE,
                inline(("\uFEFF" + FILE).getBytes(UTF_8)),
                inline(FILE.getBytes(StandardCharsets.UTF_16)),
                inline(gzip(FILE)),
                inline(FILE.replace("}", ", // a comment\r\n}").getBytes(UTF_8)));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void readsAFileInItsUri(String uri) {
        Reading reading = new Location(uri).readInline();

        assertThat(reading.profile().name()).as(reading.error()).isEqualTo(NAME);
        assertThat(reading.content()).isEqualTo("{\"name\":\"" + NAME + "\"}");
    }

    @Test
    void namesWhyAUriGivesNoFile() throws IOException {
        Map.of(
                        "ar://abc",
                        "must be a data: URI",
                        "https://example.com/" + "x".repeat(2048),
                        "at most 2048 characters",
                        "data:application/json",
                        "without a comma",
                        "data:application/json;base64,!!!",
                        "base64 is damaged",
                        "data:,[1]",
                        "must lead to a JSON object",
                        "data:,{\"a\":\n\n}",
                        "not JSON in UTF-8 (line 3)",
                        "{\"a\":" + "[".repeat(70) + "]".repeat(70) + "}",
                        "nested at most 64 deep",
                        inline(gzip(" ".repeat(10 << 20))),
                        "more than 262144 bytes",
                        inline(Arrays.copyOf(gzip(FILE), 15)),
                        "a damaged file",
                        Location.storable("data:," + "x".repeat(1 << 20)),
                        "characters")
                .forEach((uri, cause) -> {
                    assertThat(new Location(uri).source()).isNull();
                    assertThat(new Location(uri).readInline().error()).contains(cause);
                });
    }

    @Test
    void survivesAnyDamageToAFile() {
        byte[] file = """
            {"name":"A","image":"a.png","n":1e99,"services":[{"name":"avatar","endpoint":"//h/%41.glb","version":2}]}\
            """.getBytes(UTF_8);
        Random random = new Random(1);
        Set<FileStatus> outcomes = new HashSet<>();
        for (int i = 0; i < 5000; i++) {
            byte[] damaged = file.clone();
            random.ints(2, 0, file.length).forEach(at -> damaged[at] = (byte) random.nextInt(256));
            Reading reading = Reading.of(damaged, new Location("https://example.com/a.json"));
            outcomes.add(reading.status());
            assertThat(Inputs.isStorable(reading + reading.profile().searchText()))
                    .isTrue();
        }
        assertThat(outcomes).containsExactlyInAnyOrder(FileStatus.OK, FileStatus.UNREADABLE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {"services": [{"name": "avatar", "endpoint": "https://h/m", "version": "gltf-2.0"}]} | https://h/m
        {"endpoints": [{"type": "Avatar-3D", "url": "https://h/m"}]}                         | https://h/m
        {"services": [{"name": "x", "endpoint": "https://h/m", "version": "VRM-1.0"}]}       | https://h/m
        {"services": [{"name": "3D", "endpoint": "https://h/m.GLB?v=2"}]}                    | https://h/m.GLB?v=2
        {"body": {"uri": "./my model.glb"}}                                                  | https://h/dir/my%20model.glb
        {"animation_url": "/m.vrm"}                                                          | https://h/m.vrm
        {"image": "https://h/m.glb"}                                                         | https://h/m.glb
        {"services": [{"name": "avatar", "endpoint": "https://h/face.png"}]}                 |
        {"services": [{"name": "web", "endpoint": "https://h/?file=m.glb"}]}                 |
        {"body": {"uri": "javascript:alert(1)//.glb"}, "model": "gpt-4"}                     |
        {"body": {"uri": "file:///m.glb"}, "animation_url": "https://h/film.mp4"}            |
        {"body": "m.glb", "services": {"name": "avatar"}, "image": {"url": 7}}               |
        """)
    void findsTheModel(String file, String model) {
        Profile profile = read(file, "https://h/dir/agent.json");

        assertThat(profile.model()).isEqualTo(model);
        assertThat(profile.image()).isNull();
    }

    @Test
    void resolvesLinksInsideIpfs() {
        assertThat(read("{\"image\": \"a.png\"}", "ipfs://" + CID + "/agent.json")
                        .image())
                .isEqualTo("ipfs://" + CID + "/a.png");
        assertThat(read("{\"image\": \"" + CID + "\"}", "https://h/").image()).isEqualTo("ipfs://" + CID);
        assertThat(read("{\"image\": \"../../a.png\"}", "ipfs://" + CID + "/agent.json")
                        .image())
                .isNull();
    }

    @Test
    void showsOnlyWhatIsFitToShow() {
        Profile profile = read("""
            {"name": " A\\u0000b\\n\\u202Ec ", "description": "%s", "image": "javascript:alert(1)", "active": false, "services": [
              null, 7, {"name": "web"}, {"name": "web", "endpoint": " Java\\tScript:alert(1)"},
              {"name": "long", "endpoint": "%s"}, {"name": "ENS", "endpoint": "aria.eth", "version": 1}]}
            """.formatted("😀".repeat(3000), "x".repeat(501)), "https://h/");

        assertThat(profile)
                .isEqualTo(new Profile(
                        "Ab c",
                        "😀".repeat(2000),
                        null,
                        null,
                        false,
                        List.of(new ChainAgent.Service("ENS", "aria.eth", "1"))));
        assertThat(read("{\"name\": [1], \"description\": null, \"active\": 0}", "https://h/"))
                .isEqualTo(Profile.EMPTY);
    }

    private static Profile read(String file, String uri) {
        Reading reading = Reading.of(file.getBytes(UTF_8), new Location(uri));
        assertThat(reading.error()).isNull();
        return reading.profile();
    }

    private static String inline(byte[] file) {
        return "data:application/json;base64," + Base64.getEncoder().encodeToString(file);
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
