package dev.maquette.api.openapi;

import dev.maquette.api.testing.TestServer;
import java.util.Set;

/** The writes that leave no entry in the audit record. The access matrix expects one from every other. */
final class Unaudited {
    static final Set<String> WRITES = Set.of(
            // Use of the service, which jobs and usage events record.
            "startRender",
            "chat",
            "proxyAnthropic",
            "proxyAnthropicSdk",
            "speak",
            "speakWithElevenLabs",
            "createAgentVisitorToken",
            "createWidgetVisitorToken",
            // Live control, which stores nothing.
            "pushLiveState",
            "speakLive",
            "sendLiveAudio",
            "endLiveAudio",
            "createLiveToken",
            // What an agent writes as it runs, and which is its own record.
            "logAction",
            "upsertMemory",
            "summariseConversation",
            // First steps, whose second step is recorded.
            "presignAvatar",
            "presignAvatarVersion",
            "presignAnimation",
            "presignAnimationVersion",
            "forgotPassword",
            "startSiwe",
            "startSiws",
            // Giving up one's own session.
            "logout",
            "deleteSession");

    private Unaudited() {}

    static long entries() {
        return TestServer.get()
                .owner()
                .sql("select coalesce(max(id), 0) from audit_event")
                .query(Long.class)
                .single();
    }
}
