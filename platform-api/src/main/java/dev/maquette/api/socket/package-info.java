/** What all WebSockets share: the handshake, limits, the outbox, errors, and checking credentials again. */
package dev.maquette.api.socket;
