package dev.maquette.domain.agent;

/** Published inside the transaction in which an agent is given another avatar. */
public record AgentRedressed(String workspaceId, String agentId) {}
