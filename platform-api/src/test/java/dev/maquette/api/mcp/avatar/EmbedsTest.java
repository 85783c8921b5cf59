package dev.maquette.api.mcp.avatar;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.api.testing.Client;
import dev.maquette.api.testing.TestServer;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.Library;
import dev.maquette.domain.job.Wait;
import dev.maquette.protocol.RenderParameters;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class EmbedsTest {
    @Test
    void aRenderThatStrangersWouldBeRefusedGetsNoLastingUrl() {
        Client.anonymous()
                .get("/api/avatars/avtr_starter/render.mp4?size=1000&frames=101&turntable=true")
                .refused(429, "RATE_LIMITED");

        assertThat(lastingUrl(101)).isEmpty();
        assertThat(lastingUrl(100)).isPresent();
    }

    private static Optional<String> lastingUrl(int megapixels) {
        TestServer server = TestServer.get();
        Caller caller = Caller.anonymous("192.0.2.1");
        return server.bean(Embeds.class)
                .lastingUrl(
                        caller,
                        server.bean(Library.class).get(caller, AssetKind.AVATAR, "avtr_starter", Wait.NONE),
                        RenderParameters.parse(Map.of(
                                "format",
                                "mp4",
                                "size",
                                "1000",
                                "frames",
                                Integer.toString(megapixels),
                                "turntable",
                                "true")));
    }
}
