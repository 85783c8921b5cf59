package dev.maquette.domain.asset;

/** Published inside the transaction that changes or deletes an avatar, so that what shows it can follow. */
public record AvatarChanged(String workspaceId, String avatarId) {}
