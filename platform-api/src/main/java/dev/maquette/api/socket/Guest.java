package dev.maquette.api.socket;

import dev.maquette.domain.access.Caller;
import org.jspecify.annotations.Nullable;

/**
 * Who is at the other end of a socket, and for which agent.
 *
 * @param origin the page's, if a browser opened it
 */
public record Guest(Caller caller, String agentId, @Nullable String origin) {}
