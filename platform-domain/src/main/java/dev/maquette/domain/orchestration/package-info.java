/** Owners' own servers, which think for an agent over a WebSocket. */
package dev.maquette.domain.orchestration;
