/** The routes of on-chain identity: pinning, registering, resolving, and reputation. */
package dev.maquette.api.identity;
