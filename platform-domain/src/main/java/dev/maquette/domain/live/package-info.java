/** An agent's live state and speech, and who may hold its sockets. */
package dev.maquette.domain.live;
